import { deviceNamed } from '../../engine/targets/devices.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { Board, Id } from '../api.ts';
import { type Project, runSummaryOf } from '../project.ts';
import { exportRun } from './runs.ts';

export function setBoard({ file }: Project, circuitId: Id, board: Board): void {
  deviceNamed(board.device);
  file.circuits.setBoard(circuitId, board);
}

/** Places and routes a run for the board of its circuit. */
export function startBuild(project: Project, id: Id, seed = 1): void {
  const { circuitId, settings, figures } = runSummaryOf(project.file.runs.get(id));
  const board = circuitId === undefined ? undefined : project.file.circuits.get(circuitId).board;
  if (!board) throw new InputError('choose a device for the circuit first');
  if (!figures || figures.proof === 'different') throw new InputError(`run ${id} has no right netlist to build`);
  const { family } = deviceNamed(board.device);
  if ((settings?.fabric ?? figures.fabric) !== family)
    throw new InputError(`the device ${board.device} needs a run for the fabric ${family}`);
  const netlist = async (): Promise<Uint8Array> => (await exportRun(project, id, 'json')).bytes;
  project.builder.start(id, { board, clocks: settings?.clocks, seed, netlist });
}
