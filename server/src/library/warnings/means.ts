import { evaluationOrder } from '../../engine/objective';
import type { Formula } from '../../theory/facts';
import { type Environment, warnAtOnce } from '../environment';
import { originOf, sourceOf } from '../origins';

/** The means and the totals of columns in a formula. */
const columnFunctionsIn = (root: Formula): Formula[] =>
  evaluationOrder(root, (node) => (node.kind === 'operation' && !sourceOf(node)?.column ? node.operands : [])).filter(
    (node) => sourceOf(node)?.column,
  );

/** For two formulas that are multiplied or compared. `total(x) <= 4 * mean(x)` reads as if that mean were fixed. */
export function warnOfMeanOfPicks(
  environment: Environment,
  formulas: Formula[],
  site: { start: number; end: number },
): void {
  const sides = formulas.map(columnFunctionsIn);
  const isMean = (node: Formula): boolean => sourceOf(node)?.needsPick === true;
  const [mean] = sides.flatMap((own, side) =>
    own.filter(
      (node) =>
        isMean(node) &&
        sides[1 - side].some((other) => !isMean(other) && sourceOf(other)?.column === sourceOf(node)?.column),
    ),
  );
  if (!mean) return;
  warnAtOnce(environment, site, {
    code: 'mean-of-picks',
    message: `${originOf(mean)?.text} is the mean over the picks, so it shifts with every pick.`,
    hint: 'For the mean of the whole column, write that number.',
    span: site,
  });
}
