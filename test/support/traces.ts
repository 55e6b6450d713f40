import { readFileSync } from 'node:fs';
import { Random } from '../../engine/support/random.ts';

// A design is run on the same inputs by GHDL and by Icarus Verilog. Its ports are given as `{ name: width }`, beside
// `clk` and `rst`, and a trace has the bits of all outputs in each cycle, leftmost first.

const CYCLES = 300;
const total = (ports) => Object.values(ports).reduce((sum, width) => sum + width, 0);

/** The bits of `rst` and the inputs in each cycle. */
function stimulus(inputs) {
  const random = new Random(1);
  const bit = (chance) => Number(random.below(chance) === 0);
  return Array.from({ length: CYCLES }, () => bit(20) + Array.from({ length: total(inputs) }, () => bit(2)).join(''));
}

/** Each port with its slice of a word that holds them all. */
function slices(ports, slice) {
  let top = total(ports);
  return Object.entries(ports).map(([name, width]) => slice(name, top - 1, (top -= width)));
}

const traceIn = (printed) => Array.from(printed.matchAll(/= (\S+)$/gm), ([, bits]) => bits.toLowerCase());

/** `run` runs a program in the folder that holds the files. */
export function ghdlTrace({ run, write }, files, { top, inputs, outputs, generics = '' }) {
  const pins = (ports, word) => slices(ports, (name, high, low) => `${name} => ${word}(${high} downto ${low})`);
  const width = total(inputs);
  write(
    'bench.vhd',
    `library ieee; use ieee.std_logic_1164.all;
    entity bench is end;
    architecture run of bench is
      type rows is array (natural range <>) of std_logic_vector(${width} downto 0);
      constant given : rows := ("${stimulus(inputs).join('", "')}");
      signal clk : std_logic := '0';
      signal i : std_logic_vector(${width} downto 0) := (others => '0');
      signal o : std_logic_vector(${total(outputs) - 1} downto 0);
    begin
      source : entity work.${top} ${generics} port map (clk => clk, rst => i(${width}), ${[...pins(inputs, 'i'), ...pins(outputs, 'o')]});
      process begin
        for at in given'range loop
          i <= given(at); wait for 5 ns; report "= " & to_string(o);
          clk <= '1'; wait for 5 ns; clk <= '0'; wait for 5 ns;
        end loop;
        wait;
      end process;
    end;`,
  );
  return traceIn(
    run('ghdl', '-c', '--std=08', '-frelaxed', ...files, 'bench.vhd', '-r', 'bench', '--ieee-asserts=disable'),
  );
}

export function icarusTrace({ run, write }, files, { top, inputs, outputs }) {
  const pins = (ports, word) => slices(ports, (name, high, low) => `.\\${name} (${word}[${high}:${low}])`);
  const width = total(inputs);
  write('given.txt', stimulus(inputs).join('\n'));
  // The clock starts as z, so that no flip-flop sees it fall at the start.
  write(
    'bench.v',
    `module bench;
      reg [${width}:0] given [0:${CYCLES - 1}], i = 0; reg clk; integer at; wire [${total(outputs) - 1}:0] o;
      ${top} design_ (.clk(clk), .rst(i[${width}]), ${[...pins(inputs, 'i'), ...pins(outputs, 'o')]});
      initial begin
        $readmemb("given.txt", given);
        for (at = 0; at < ${CYCLES}; at = at + 1) begin
          i = given[at]; #5 $display("= %b", o); clk = 1; #5 clk = 0; #5;
        end
      end
    endmodule`,
  );
  run('iverilog', '-g2012', '-DNO_ICE40_DEFAULT_ASSIGNMENTS', '-s', 'bench', '-o', 'compiled', 'bench.v', ...files);
  return traceIn(run('vvp', 'compiled'));
}

/** The outputs that differ where the source gives 0, 1 or z, and those that never change in the source. */
export function traceDifferences(wanted, got, { outputs }) {
  const width = total(outputs);
  return slices(outputs, (name, high, low) => {
    const [own, other] = [wanted, got].map((trace) => trace.map((bits) => bits.slice(width - 1 - high, width - low)));
    if (own.length < CYCLES || new Set(own).size < 3) return [`${name} shows nothing`];
    const at = own.findIndex((bits, cycle) => !new RegExp(bits.replace(/[^01z]/g, '.')).test(other[cycle] ?? ''));
    return at < 0 ? [] : [`${name} is ${other[at]}, not ${own[at]}, in cycle ${at}`];
  }).flat();
}

export const sourceFixture = (name) => readFileSync(new URL(`../tools/sources/${name}`, import.meta.url), 'utf8');
