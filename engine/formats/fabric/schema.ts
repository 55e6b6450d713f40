import { z } from 'zod';
import type { Fabric } from '../../fabric/fabric.ts';
import { FABRICS } from '../../targets/fabrics.ts';

const LUT_SIZES = { least: 2, most: 8 };
const MOST_MUX_TIERS = 4;

const identifier = z.string().regex(/^[A-Za-z_][\w$]*$/, 'must be a plain Verilog name');
const distinct = (names: (string | undefined)[]): boolean => {
  const given = names.filter((name) => name !== undefined);
  return new Set(given).size === given.length;
};
const SAME_PINS = 'two pins have the same name';

const lut = z
  .strictObject({
    name: identifier,
    inputs: z.array(identifier).min(1).max(LUT_SIZES.most),
    output: identifier,
    parameter: identifier.default('INIT'),
  })
  .refine(({ inputs, output }) => distinct([...inputs, output]), SAME_PINS);

const mux = z
  .strictObject({ name: identifier, whenZero: identifier, whenOne: identifier, select: identifier, output: identifier })
  .refine(({ whenZero, whenOne, select, output }) => distinct([whenZero, whenOne, select, output]), SAME_PINS);

const control = z.strictObject({ pin: identifier, activeHigh: z.boolean().default(true) });

const reset = control
  .extend({
    value: z.boolean().default(false),
    asynchronous: z.boolean().default(false),
    needsEnable: z.boolean().optional(),
  })
  .refine(({ asynchronous, needsEnable }) => !(asynchronous && needsEnable), 'only a synchronous reset needs enable');

const parameterValue = z.union([z.string().regex(/^[\w .+-]*$/, 'must be a plain word'), z.literal([0, 1])]);

const flipFlop = z
  .strictObject({
    name: identifier,
    trigger: z.enum(['rising', 'falling', 'high', 'low']).default('rising'),
    clock: identifier,
    data: identifier,
    output: identifier,
    initial: z.boolean().default(false),
    enable: control.optional(),
    reset: reset.optional(),
    parameters: z.record(identifier, parameterValue).optional(),
  })
  .refine((cell) => distinct([cell.clock, cell.data, cell.output, cell.enable?.pin, cell.reset?.pin]), SAME_PINS);

export const FABRIC_SCHEMA = z
  .strictObject({
    name: z
      .string()
      .regex(/^[\w.+-]{1,64}$/, 'must be one word of letters, digits and . _ + -')
      .refine((name) => FABRICS.every((fabric) => fabric.name !== name), 'a built-in fabric has this name'),
    summary: z.string().optional(),
    cell: z.literal('lut').default('lut'),
    lutSize: z.int().min(LUT_SIZES.least).max(LUT_SIZES.most),
    luts: z.array(lut).min(1).optional(),
    muxes: z.array(mux).max(MOST_MUX_TIERS).optional(),
    flipFlops: z.array(flipFlop).optional(),
  })
  .refine(({ luts, lutSize }) => !luts || Math.max(...luts.map(({ inputs }) => inputs.length)) === lutSize, {
    path: ['luts'],
    error: 'the widest must have lutSize inputs',
  })
  .refine(({ luts, muxes }) => luts || !muxes?.length, {
    path: ['muxes'],
    error: 'dedicated multiplexers need luts to drive them',
  })
  .refine(({ luts = [], muxes = [], flipFlops = [] }) => {
    return distinct([...[...luts, ...muxes].map(({ name }) => name), ...new Set(flipFlops.map(({ name }) => name))]);
  }, 'two cells have the same name')
  .transform((fabric): Fabric => {
    fabric.luts?.sort((a, b) => a.inputs.length - b.inputs.length);
    return { ...fabric, summary: fabric.summary ?? `${fabric.lutSize}-input LUTs` };
  });
