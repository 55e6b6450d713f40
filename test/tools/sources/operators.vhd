-- Every kind of gate that GHDL makes, among them those that its own Verilog writer gets wrong.
library ieee;
use ieee.std_logic_1164.all;

entity driver is
  generic (LEVEL : std_logic);
  port (enable, value : in std_logic; pin : inout std_logic);
end;

architecture rtl of driver is
begin
  pin <= value when enable = LEVEL else 'Z';
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity operators is
  generic (STEP : integer := 1);
  port (
    clk, rst : in std_logic;
    a, b : in std_logic_vector(4 downto 0);
    n : in std_logic_vector(2 downto 0);
    shifts : out std_logic_vector(24 downto 0);
    arithmetic : out std_logic_vector(54 downto 0);
    tests : out std_logic_vector(12 downto 0);
    picked : out std_logic_vector(18 downto 0);
    stored : out std_logic_vector(34 downto 0);
    counted : out std_logic_vector(14 downto 0);
    wire : out std_logic_vector(1 downto 0));
end;

architecture rtl of operators is
  type words is array (natural range <>) of std_logic_vector(4 downto 0);
  type grid is array (0 to 1, 0 to 2) of std_logic_vector(2 downto 0);
  type phase is (idle, run, done);
  type pair is record
    low, high : unsigned(1 downto 0);
  end record;

  impure function loaded(name : string) return words is
    file source : text open read_mode is name;
    variable row : line;
    variable bits : bit_vector(4 downto 0);
    variable result : words(0 to 7);
  begin
    for at in result'range loop
      readline(source, row);
      read(row, bits);
      result(at) := to_stdlogicvector(bits);
    end loop;
    return result;
  end;

  function flag(is_true : boolean) return std_logic is
  begin
    if is_true then return '1'; else return '0'; end if;
  end;

  constant table : words(0 to 7) := loaded("table" & ".txt");
  constant wide : std_logic_vector(39 downto 0) := x"9e3779b97f";
  signal sa, sb, sd : signed(4 downto 0);
  signal ua, ub, ud : unsigned(4 downto 0);
  signal k : natural range 0 to 7;
  signal old_first : words(0 to 7) := (2 => "10101", others => "00011");
  signal unclocked : words(7 downto 0) := (others => "01000");
  signal cells : grid := (others => (others => "101"));
  signal state : phase := idle;
  signal count : unsigned(4 downto 0) := "10110";
  signal falling : std_logic_vector(3 downto 0) := "0110";
  signal both : pair := ("01", "10");
  signal shared_line : std_logic;
begin
  sa <= signed(a); sb <= signed(b); sd <= signed(b(4 downto 1) & '1');
  ua <= unsigned(a); ub <= unsigned(b); ud <= unsigned(b(4 downto 1) & '1');
  k <= to_integer(unsigned(n));

  shifts <= std_logic_vector(shift_right(sa, k)) & std_logic_vector(
    shift_right(ua, k) & shift_left(ua, k) & rotate_left(ua, k) & rotate_right(ua, k));
  arithmetic <= std_logic_vector(sa * sb & sa / sd & sa mod sd & sa rem sd & abs sa & (-sb))
    & std_logic_vector(ua / ud & ua mod ud & (ua - ub) & unsigned(to_signed(minimum(to_integer(sa), to_integer(sb)), 5)));
  tests <= flag(sa < sb) & flag(sa <= sb) & flag(sa > sb) & flag(sa >= -3) & flag(ua < ub) & flag(ua >= ub)
    & flag(a /= b) & (or a) & (and n) & (xor b) & (a(0) nand b(0)) & (a(1) nor b(1)) & (a(2) xnor b(2));

  process (all)
    variable word : std_logic_vector(7 downto 0);
  begin
    word := a & n;
    word(k) := b(0);
    picked(7 downto 0) <= word;
    picked(10 downto 8) <= wide(3 * k + 3 downto 3 * k + 1);
    picked(15 downto 11) <= table(k);
    case n is
      when "001" => picked(18 downto 16) <= a(2 downto 0);
      when "100" | "101" => picked(18 downto 16) <= b(2 downto 0);
      when others => picked(18 downto 16) <= not a(4 downto 2);
    end case;
  end process;

  process (clk)
    variable new_first : words(0 to 7) := (others => "11001");
    variable forwarded : words(0 to 7) := (others => "00110");
    variable at : natural range 0 to 7;
  begin
    if rising_edge(clk) then
      at := to_integer(ub(2 downto 0));
      if b(4) = '1' then
        old_first(k) <= a;
        new_first(k) := a;
        unclocked(k) <= not a;
        forwarded(k) := a;
      end if;
      stored(4 downto 0) <= old_first(at);
      stored(9 downto 5) <= new_first(at);
      stored(19 downto 15) <= forwarded(at) xor b;
      stored(24 downto 20) <= table(at);
      cells(to_integer(ub(3 downto 3)), k mod 3) <= a(2 downto 0);
      count <= count + STEP;
      both <= (both.high, both.low + ua(1 downto 0));
    end if;
  end process;
  process (clk, ub)
    variable settled : words(0 to 7) := (others => "10010");
  begin
    if rising_edge(clk) then
      settled(k) := a;
    end if;
    stored(34 downto 30) <= settled(to_integer(ub(2 downto 0)));
  end process;
  stored(14 downto 10) <= unclocked(to_integer(ub(2 downto 0)));
  stored(29 downto 25) <= "00" & cells(to_integer(ua(0 downto 0)), to_integer(ub(0 downto 0)) + 1);

  process (clk, rst) begin
    if rst = '1' then
      state <= idle;
    elsif rising_edge(clk) then
      case state is
        when idle => if a(0) = '1' then state <= run; end if;
        when run => if b(0) = '1' then state <= done; end if;
        when others => state <= idle;
      end case;
    end if;
  end process;
  falling <= falling(2 downto 0) & count(1) when falling_edge(clk);
  counted <= std_logic_vector(count & both.low & both.high) & falling & flag(state = run) & flag(state = done);

  first : entity work.driver generic map ('0') port map (n(0), a(0), shared_line);
  second : entity work.driver generic map ('1') port map (n(0), b(0), shared_line);
  wire <= shared_line & a(1) when b(2) = '1' else "ZZ";
end;
