import { afterEach, describe, expect, it, vi } from 'vitest';
import { advanced } from '../../../engine/flow/candidate.ts';
import { logicCertificate } from '../../../engine/flow/certify.ts';
import { RunClock } from '../../../engine/flow/clock.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { verifyRun } from '../../../engine/flow/prove-run.ts';
import { RunProver } from '../../../engine/flow/run-prover.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { certified, proveByCertificate } from '../../../engine/verify/certificate.ts';
import { PatchChecker } from '../../../engine/verify/check-patches.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { plainPorts } from '../../support/circuits.ts';
import { mapFor } from '../../support/designs.ts';
import { product } from '../../support/multiplier.ts';
import { rippleAdder } from '../../support/networks.ts';
import { linksOf, plainStart } from '../../support/patches.ts';

// The design's prover gets next to no work for a direct proof.
vi.mock('../../../engine/flow/run-prover.ts', async (original) => ({ ...(await original()), directWorkFor: () => 1 }));
vi.mock('../../../engine/verify/prove.ts', { spy: true });

afterEach(() => vi.restoreAllMocks());

const specification = fullySpecified(product(16));
const circuit = { ...specification, ports: plainPorts(32, 32) };
const { proveDirectly } = RunProver.prototype;
const READING = { ignoreDontCares: false, reachable: false };
/** It is right, but shares no inner signal with the specification. */
const swapped = plainStart(fullySpecified(product(16, true)), 6, 'polynomial');

function proverOf(time?) {
  const prover = new RunProver(
    specification,
    completeOptions({ time, objective: 'area' }),
    new RunClock(undefined, undefined),
  );
  return Object.assign(prover, { usualWork: 5e6 });
}

describe('a run on logic', () => {
  it('keeps no certificate where the direct proof ends at once', async () => {
    const run = await mapCircuit(circuit, { script: 'structural; windows work=2e6' });
    expect([run.proof, run.certificate]).toEqual(['proved', undefined]);
  });

  it('checks the patches where it does not, and their certificate proves that netlist and no wrong one', async () => {
    const prover = proverOf(1e-3);
    const script = 'restructure depth=0 rounds=1 work=1e8; windows inputs=30';
    const last = (await linksOf(script, specification, 6, { lineage: prover.lineage })).at(-1).to;
    expect(await prover.prove(last)).toBe(true);
    const certificate = await logicCertificate(circuit, prover.evidenceFor(last), last.netlist);
    const design = { ports: circuit.ports, netlist: last.netlist };
    const follow = vi.spyOn(PatchChecker.prototype, 'follow');
    const firstTryFails = () => vi.mocked(prove).mockResolvedValueOnce({ status: 'undecided' });
    firstTryFails();
    expect((await verifyRun(circuit, design, READING, certificate)).status).toBe('proved');
    expect(follow.mock.settledResults[0].value.outputs).toEqual(last.netlist.outputs);

    const wrong = { ...last.netlist, outputs: last.netlist.outputs.with(20, last.netlist.outputs[21]) };
    firstTryFails();
    const verdict = await verifyRun(circuit, { ...design, netlist: wrong }, READING, certificate);
    expect(verdict.difference.counterexample.output).toBe(circuit.ports.outputs[20]);
    const other = { ...specification, values: specification.values.toReversed() };
    expect((await proveByCertificate(other, last.netlist, certificate)).status).toBe('undecided');

    const easy = { ...design, netlist: plainStart(specification, 4).netlist };
    for (const damaged of [certificate.subarray(0, 9000), certificate.subarray(1), new Uint8Array(0)]) {
      firstTryFails();
      expect((await verifyNetlist(circuit, easy, undefined, certified(damaged))).status).toBe('proved');
    }
  });

  it('keeps what it has proved before a patch that it cannot prove, and refuses all that rests on that', async () => {
    const prover = proverOf(1e-3);
    const [{ to: first }] = await linksOf('windows', specification, 6, { lineage: prover.lineage });
    const later = { ...swapped, netlist: { ...swapped.netlist } };
    prover.lineage.record(first, swapped);
    prover.lineage.record(swapped, later);
    vi.spyOn(PatchChecker.prototype, 'compare').mockResolvedValue({ status: 'undecided' });
    expect(await prover.prove(later)).toBe(false);
    expect([first, swapped, later].map((candidate) => prover.refuses(candidate))).toEqual([false, true, true]);
    expect(prover.front.best.cells).toBe(first.cells);
  });

  it('ends with an error where a pass has made a wrong netlist', async () => {
    const prover = proverOf();
    const start = plainStart(specification, 6);
    const wrong = advanced(start, 'pass', 'lut', { ...start.netlist, outputs: start.netlist.outputs.toReversed() });
    prover.lineage.record(start, wrong);
    await expect(prover.prove(wrong)).rejects.toThrow('failed its proof');
  });

  it('searches on from another start where the best cannot be proved', async () => {
    const small = { ...fullySpecified(rippleAdder(11)), ports: plainPorts(22, 12) };
    const tried = [];
    vi.spyOn(RunProver.prototype, 'proveDirectly').mockImplementation(function (candidate, ...rest) {
      tried.push(candidate.method);
      return candidate.method === tried[0] ? false : proveDirectly.call(this, candidate, ...rest);
    });
    const run = await mapCircuit(small, { objective: 'area' });
    expect([run.proof, run.warnings]).toEqual(['proved', []]);
    expect(run.method).not.toBe(tried[0]);
  });
});

describe('a certificate of a circuit with flip-flops', () => {
  const SOURCE = `module m (input clock, enable, clear, input [11:0] a, b, c, output reg [11:0] sum, output reg [11:0] mix);
    reg [11:0] held = 12'hf0f;
    always @(posedge clock) begin
      if (clear) sum <= 0; else if (enable) sum <= (a[0] ? b : held) + (sum ^ {c[0], c[11:1]} & a);
      if (a[3:1] == b[2:0]) held <= c ^ sum;
      if (held[1] & ~c[2]) mix <= (held[1] ? a & b : c) ^ (sum > b ? held : {mix[0], mix[11:1]});
    end endmodule`;
  const provesAlone = async (source, run) => {
    const decide = ({ specification: claim, netlist }) => proveByCertificate(claim, netlist, run.certificate);
    return (await verifyNetlist(source, run, undefined, decide)).status;
  };

  it.each(['ice40', 'xilinx7'])('leads through the patches of its logic on %s', async (fabric) => {
    const windows = vi.spyOn(PatchChecker.prototype, 'withWindows');
    const script = 'plan; resubstitute work=4e6; constrain; restructure rounds=1; windows work=3e6';
    const { circuit: source, run } = await mapFor(fabric, SOURCE, { script });
    expect([run.proof, await provesAlone(source, run)]).toEqual(['proved', 'proved']);
    const withCares = windows.mock.settledResults.filter((_, at) => windows.mock.calls[at][1].windows[0].cares);
    expect(withCares.length).toBeGreaterThan(0);
    for (const { value } of withCares) expect(value).toBeDefined();
  });

  it('does so too where the latches stay as they are', async () => {
    const { circuit: source } = await mapFor('lut4', SOURCE);
    vi.spyOn(RunProver.prototype, 'proveDirectly').mockImplementation(function (candidate, ...rest) {
      return candidate.script.length === 1 && proveDirectly.call(this, candidate, ...rest);
    });
    const run = await mapCircuit(source, { fabric: 'lut4', script: 'structural; resubstitute work=4e6' });
    const windows = vi.spyOn(PatchChecker.prototype, 'withWindows');
    expect(await provesAlone(source, run)).toBe('proved');
    expect(windows.mock.settledResults.map(({ value }) => value !== undefined)).toEqual([true]);
  });
});
