-- Dims four lamps to levels that are kept in a memory. Its ports are numbered in several ways, as a PCF has to find them.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Pulse is
  generic (BITS : positive);
  port (clk : in std_logic; level, ramp : in unsigned(BITS - 1 downto 0); lit : out std_logic := '0');
end;

architecture rtl of Pulse is
begin
  process (clk) begin
    if rising_edge(clk) then
      lit <= '1' when level > ramp else '0';
    end if;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Dimmer is
  port (
    clk, rst : in std_logic;
    a : in std_logic_vector(0 to 2);
    b : in std_logic_vector(4 downto 2);
    lamps : out std_logic_vector(1 to 4));
end;

architecture rtl of Dimmer is
  type levels is array (lamps'range) of unsigned(2 downto 0);
  signal level : levels := (others => "011");
  signal ramp : unsigned(2 downto 0) := "101";
begin
  process (clk) begin
    if rising_edge(clk) then
      ramp <= ramp + 1;
      if rst = '1' then
        level <= (others => "000");
      elsif a(0) = '1' then
        level(1 + to_integer(unsigned(a(1 to 2)))) <= unsigned(b);
      end if;
    end if;
  end process;

  each : for lamp in lamps'range generate
    one : entity work.Pulse generic map (3) port map (clk, level(lamp), ramp, lamps(lamp));
  end generate;
end;
