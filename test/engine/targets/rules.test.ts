import { expect, test } from 'vitest';
import { Wiring } from '../../../engine/targets/rules.ts';
import { TARGETS } from '../../../engine/targets/targets.ts';

const OUTPUTS = /^(O|Z|F|Q|Y|CO|COUT|LEDPU|RGB0)$/;
const INOUTS = /^(PACKAGE_PIN|IO)$/;

/**
 * Reads cells and ports that are written as `TYPE PIN=net ... #PARAMETER=text @attribute=text` and `input net`, parted by
 * semicolons. A net is a number from 2 on.
 */
function wiringOf(text) {
  const [cells, ports] = [[], []];
  const connection = (word) => (word < 2 || word === 'x' ? word : Number(word));
  for (const [type, ...words] of text.split(';').map((entry) => entry.trim().split(' '))) {
    if (/^(input|output|inout)$/.test(type)) ports.push({ name: type, direction: type, signal: connection(words[0]) });
    else {
      const settings = (mark) =>
        words.filter((word) => mark.test(word)).map((word) => word.replace(/^\W/, '').split('='));
      const pins = settings(/^\w/).map(([name, net]) => {
        const isInout = INOUTS.test(name) || (type === 'TRELLIS_IO' && name === 'B');
        return {
          name,
          direction: isInout ? 'inout' : OUTPUTS.test(name) ? 'output' : 'input',
          bits: [connection(net)],
        };
      });
      const [parameters, attributes] = [/^#/, /^@/].map((mark) => Object.fromEntries(settings(mark)));
      cells.push({ name: type, type, pins, parameters, attributes });
    }
  }
  return new Wiring(cells, ports, true);
}

/** A netlist that the packer takes, a change to its text that the packer does not, and what is then said. */
const CASES = {
  ice40: [
    ['SB_LUT4 O=2; SB_LUT4 O=3', 'O=3', 'O=2', /another driver/],
    [
      'SB_CARRY I0=0 I1=0 CI=0 CO=2; SB_CARRY I0=0 I1=0 CI=2; SB_CARRY I0=0 I1=0 CI=3',
      'CI=3',
      'CI=2',
      /more than one chain/,
    ],
    ['SB_CARRY I0=0 I1=0 CI=0', ' CI=0', '', /does not list its pin CI/],
    ['inout 2; SB_IO PACKAGE_PIN=2; SB_LUT4 I0=3', 'I0=3', 'I0=2', /PACKAGE_PIN on one port/],
    ['input 2; SB_PLL40_PAD PACKAGEPIN=2; SB_DFF C=3', 'C=3', 'C=2', /PACKAGEPIN on one port/],
    ['output 2; output 3; SB_RGBA_DRV RGB0=2', 'output 3', 'output 2', /RGB0 on one port/],
    ['inout 2; $_TBUF_ Y=2; SB_LUT4 I0=2', 'inout', 'output', /one port and nothing else/],
    ['inout 2; output 2; $_TBUF_ Y=2', 'inout', 'output', /one port and nothing else/],
    ['output 2; $_TBUF_ Y=2', 'Y=2', 'Y=3', /one port and nothing else/],
    ['SB_LED_DRV_CUR LEDPU=2; SB_RGB_DRV RGBPU=2', 'SB_RGB_DRV RGBPU', 'SB_LUT4 I0', /only an SB_RGB_DRV/],
  ],
  ecp5: [
    ['LUT4 Z=2; TRELLIS_FF Q=3', 'Q=3', 'Q=2', /another driver/],
    ['CCU2C CIN=0 COUT=2; CCU2C CIN=2 COUT=3; CCU2C CIN=3 COUT=4', 'CIN=3', 'CIN=2', /more than one chain/],
    ['CCU2C CIN=0 COUT=2', ' COUT=2', '', /does not list its pin COUT/],
    ['LUT4 Z=2; LUT4 Z=3; PFUMX ALUT=2 BLUT=3', 'BLUT=3', 'BLUT=2', /LUT of its own/],
    ['LUT4 Z=2; LUT4 Z=3; PFUMX ALUT=2 BLUT=3', 'LUT4 Z=3', 'TRELLIS_FF Q=3', /LUT of its own on its pin BLUT/],
    [
      'LUT4 Z=2; LUT4 Z=3; LUT4 Z=4; LUT4 Z=5; LUT4 Z=8; PFUMX ALUT=2 BLUT=3 Z=6; PFUMX ALUT=4 BLUT=5 Z=7; L6MUX21 D0=6 D1=7',
      'D1=7',
      'D1=8',
      /PFUMX of its own on its pin D1/,
    ],
    ['TRELLIS_FF Q=2', 'TRELLIS_FF', 'FD1S3AX', /macro/],
    ['TRELLIS_IO O=2', 'TRELLIS_IO', 'BBPU', /macro/],
    ['DP16KD #GSR=DISABLED', 'DISABLED', 'AUTO', /ecppack does not know/],
    ['GSR GSR=2; LUT4 Z=2', 'LUT4 Z=2', 'SGSR GSR=2', /second global reset/],
    ['GSR GSR=2; TRELLIS_FF #GSR=ENABLED', 'ENABLED', 'DISABLED', /not reset/],
    ['SGSR GSR=2; TRELLIS_FF #GSR=DISABLED @nogsr=1', 'nogsr=1', 'nogsr=0', /not reset/],
    ['inout 2; TRELLIS_IO B=2; LUT4 A=3', 'A=3', 'A=2', /B on one port/],
    ['output 2; $_TBUF_ Y=2; LUT4 A=3', 'A=3', 'A=2', /one port and nothing else/],
    ['input 2; IDDRX1F D=2; LUT4 A=3', 'A=3', 'A=2', /only reader of an input/],
    ['TRELLIS_IO O=2; DELAYG A=2 Z=3; IDDRX1F D=3', 'DELAYG', 'LUT4', /only reader of an input/],
    ['output 2; ODDRX1F Q=2; LUT4 A=3', 'A=3', 'A=2', /one output and nothing else/],
    ['TRELLIS_IO T=2; TRELLIS_FF DI=3 Q=2 @syn_useioff=1', 'TRELLIS_IO T', 'LUT4 A', /I\/O block/],
    ['input 2; TRELLIS_FF DI=2 Q=3 @syn_useioff=1 @ioff_dir=input', '=input', '=output', /I\/O block/],
  ],
  gowin: [
    ['LUT1 F=2; DFF Q=3', 'Q=3', 'Q=2', /another driver/],
    [
      'ALU #ALU_MODE=10 CIN=0 COUT=2; ALU #ALU_MODE=10 CIN=2 COUT=3; ALU #ALU_MODE=10 CIN=3',
      'CIN=3',
      'CIN=2',
      /more than one chain/,
    ],
    ['ALU #ALU_MODE=10 CIN=1', 'CIN=1', 'CIN=x', /nothing on its pin CIN/],
    ['ALU #ALU_MODE=10 CIN=1', ' #ALU_MODE=10', '', /no ALU_MODE/],
    ['LUT1 F=2; LUT4 F=3; MUX2_LUT5 I0=2 I1=3', 'I1=3', 'I1=0', /LUT of its own on its pin I1/],
    ['input 2; IBUF I=2 O=3; LUT1 I0=3', 'I0=3', 'I0=2', /I on one port/],
    ['output 2; OBUF I=3 O=2', 'OBUF I=3 O', 'LUT1 I0=3 F', /no I\/O buffer/],
  ],
  xilinx7: [
    ['LUT1 O=2; FDRE Q=3', 'Q=3', 'Q=2', /another driver/],
    ['CARRY4 CI=0 CO=2; CARRY4 CI=2; CARRY4 CI=0 CYINIT=3', 'CYINIT=3', 'CYINIT=2', /more than one chain/],
    ['CARRY4 CI=2 CYINIT=0', 'CYINIT=0', 'CYINIT=1', /both CI and CYINIT/],
    ['MUXF8 O=2', 'F8', 'F9', /no cell of the 7 series/],
    ['ODDR Q=2; OBUF I=2; LUT1 I0=3', 'I0=3', 'I0=2', /one output and nothing else/],
    ['inout 2; IOBUF IO=2 O=3; LUT1 I0=3', 'I0=3', 'I0=2', /IO on one port/],
    ['input 2; IBUF I=2 O=3', 'IBUF I', 'LUT1 I0', /no I\/O buffer/],
  ],
};

test.each(Object.keys(TARGETS))('each rule of %s catches its breach, and only that', (family) => {
  const { rules } = TARGETS[family];
  const caught = new Set();
  const causesIn = (text) =>
    rules.flatMap((rule) => rule(wiringOf(text)).map(({ cause }) => caught.add(rule) && cause));
  for (const [text, right, wrong, cause] of CASES[family]) {
    expect(causesIn(text), text).toEqual([]);
    expect(causesIn(text.replace(right, wrong)), text).toEqual([expect.stringMatching(cause)]);
  }
  expect(caught.size).toBe(rules.length);
});
