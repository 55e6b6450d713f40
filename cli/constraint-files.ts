import { constraintFormatOf, type Constraints, readConstraints } from '../engine/formats/constraints/constraints.ts';
import { decodeText } from '../engine/formats/source.ts';
import { InputError } from '../engine/support/errors.ts';
import { loadSource } from './files.ts';

export interface ConstraintFlags {
  pcf?: string;
  constraints?: string[];
  encoding?: string;
}

/** The files of constraints that are among the inputs or given by a flag. `usual` is the format of one whose name does not tell. */
export function loadConstraints(inputs: readonly string[], flags: ConstraintFlags, usual?: string): Constraints[] {
  const { pcf, constraints = [], encoding } = flags;
  const paths = new Set([...inputs.filter(constraintFormatOf), ...constraints, ...(pcf === undefined ? [] : [pcf])]);
  return [...paths].map((name) => {
    const format = constraintFormatOf(name) ?? usual;
    if (format === undefined)
      throw new InputError('the name shows no format of constraints; end it in .pcf, .lpf, .cst, .xdc or .sdc', {
        file: name,
      });
    const file = { name, format, text: decodeText(loadSource(name), encoding) };
    // A mistake shows before the design is read.
    readConstraints(file);
    return file;
  });
}
