import { deviceNamed, speedGradesOf } from '../../engine/targets/devices.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { Board, Id } from '../api.ts';
import { type Project, runSummaryOf } from '../project.ts';
import { toolsFolderAt } from '../tools.ts';
import type { Session } from '../session.ts';
import { storedDesign } from './circuits.ts';

export function setBoard({ file }: Project, circuitId: Id, board: Board): void {
  deviceNamed(board.device);
  file.circuits.setBoard(circuitId, board);
}

/** Places and routes a run for the board of its circuit. */
export function startBuild(project: Project, id: Id, toolsFolder: string | undefined, seed = 1, tries = 1): void {
  const { circuitId, settings, figures } = runSummaryOf(project.file.runs.get(id));
  const board = circuitId === undefined ? undefined : project.file.circuits.get(circuitId).board;
  if (!board) throw new InputError('choose a device for the circuit first');
  if (!figures || figures.proof === 'different') throw new InputError(`run ${id} has no right netlist to build`);
  const { family } = deviceNamed(board.device);
  if ((settings?.fabric ?? figures.fabric) !== family)
    throw new InputError(`the device ${board.device} needs a run for the fabric ${family}`);
  // The board may be another chip than the run was mapped for.
  const speed =
    settings?.speed !== undefined && settings.speed in speedGradesOf(family, board.device) ? settings.speed : undefined;
  const target = {
    device: board.device,
    package: board.package,
    speed,
    constraints: board.pins,
    clocks: settings?.clocks,
  };
  const { runs } = project.file;
  const { origin } = runs.get(id);
  const run =
    origin.kind === 'map'
      ? { design: storedDesign(project, origin), options: origin.options, figures, report: runs.report(id) }
      : undefined;
  const netlist = { netlist: runs.netlist(id), annotations: runs.annotations(id) };
  project.builder.start(id, board, { ...netlist, run, target, seed, tries, toolsFolder });
}

/** Keeps the folder of the placers and packers, or with an empty text forgets it. */
export function setToolsFolder(session: Session, given: string): string | null {
  // Programs are started from this folder, so a page may not name one on another machine.
  if (/^[\s"]*[\\/]{2}/.test(given)) throw new InputError('the tools folder has to be on this machine');
  const toolsFolder = given.trim() === '' ? undefined : toolsFolderAt(given);
  session.update({ toolsFolder });
  return toolsFolder ?? null;
}
