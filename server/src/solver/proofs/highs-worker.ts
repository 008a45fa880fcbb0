import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import loadHighs, { type Highs } from 'highs';
import { Mailbox } from '../../base/mailbox';
import type { HighsMessage, HighsReply, HighsRequest, HighsThreadData } from './highs-protocol';

/** The thread that HiGHS runs on. It has no time limit: whoever started it ends it. */

const MILLISECONDS_BETWEEN_BOUNDS = 50;

const mailbox = new Mailbox<HighsReply, HighsMessage>((workerData as HighsThreadData).end);

const send = (reply: HighsReply): void => mailbox.send(reply);

function solve(highs: Highs, { program, wants }: HighsRequest): void {
  const { uppers, integrality, scores, starts, indices, values, leasts } = program;
  const [numCols, numRows] = [scores.length, leasts.length];
  const { callbackType, modelStatus, objectiveSense } = highs.constants;
  const model = highs.createModel({
    numCols,
    numRows,
    // Under `maximize`, HiGHS ignores the solutions that it is handed as it runs.
    sense: objectiveSense.minimize,
    colCost: scores.map((worth) => -worth),
    colLower: new Float64Array(numCols),
    colUpper: uppers,
    rowLower: leasts,
    rowUpper: new Float64Array(numRows).fill(highs.infinity),
    matrix: { format: 'csr', numCols, numRows, starts, indices, values },
    integrality,
  });
  model.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0, mip_feasibility_tolerance: 1e-7 });
  if (wants === 'first') model.options.set({ mip_max_improving_sols: 1 });
  const effortOf = (steps: unknown): number => 0.002 + Math.max(0, Number(steps ?? 0)) * (1e-5 + 5e-10 * values.length);
  const sendSet = (solution: Float64Array): void =>
    send({
      kind: 'set',
      columns: integrality.map((_, at) => at).filter((at) => integrality[at] === 1 && solution[at] > 0.5),
    });
  const ask = (effort: number): Float64Array | undefined => {
    send({ kind: 'asks', effort });
    return mailbox.receive() as Float64Array | undefined;
  };
  const start = wants === 'best' ? ask(0) : undefined;
  if (start) model.setSolution({ colValue: start });
  let [nextBound, nextAsk] = [0, 0.05];
  model.run({
    [callbackType.mipImprovingSolution]({ data }) {
      if (data.mip_solution) sendSet(data.mip_solution);
    },
    [callbackType.mipInterrupt]({ data }) {
      if (wants === 'first' || performance.now() < nextBound) return;
      nextBound = performance.now() + MILLISECONDS_BETWEEN_BOUNDS;
      send({ kind: 'bound', bound: -(data.mip_dual_bound ?? Number.NEGATIVE_INFINITY) });
    },
    [callbackType.mipUserSolution](event) {
      const effort = effortOf(event.data.mip_total_lp_iterations);
      if (wants === 'first' || effort < nextAsk) return;
      nextAsk = 0.05 + 1.2 * effort;
      const better = ask(effort);
      if (better) event.setSolution(better);
    },
  });
  const code = model.getModelStatus();
  if (code === modelStatus.optimal || code === modelStatus.solutionLimit) sendSet(model.getSolution().colValue);
  send({
    kind: 'done',
    status: code === modelStatus.optimal ? 'optimal' : code === modelStatus.infeasible ? 'infeasible' : 'stopped',
    bound: -Number(model.info.get('mip_dual_bound')),
    effort: effortOf(model.info.get('simplex_iteration_count')),
  });
  model.dispose();
}

loadHighs({ locateFile: (file) => join(__dirname, file) }).then((highs) => {
  for (;;) solve(highs, mailbox.receive() as HighsRequest);
});
