/** Expressions in plain words. An argument that a phrase does not put into words is quoted after it, so none is lost. */

import { formatNumber, listed, nounFor, percentDown, shortened, withUnit } from '../base/wording';
import { quantityName } from '../data/table';
import { BUILTINS } from '../library/index';
import type { ColumnValue, MatrixValue, NumberValue, TextValue, Value } from '../library/values';
import { quantityOf } from '../library/vectors';
import type { ProblemStatement } from '../model/problem';
import type { Written } from '../model/written';
import type { Expression, ExpressionOf } from '../syntax/tree';
import { isComparison } from '../syntax/tree';
import { itemsNoun, targetsNoun } from './nouns';
import { scaleOf } from './scale';
import { serviceOf } from './served';

type Call = ExpressionOf<'call'>;

/** A call's arguments by name. It remembers which have been put into words. */
class Arguments {
  private readonly unsaid = new Map<string, Expression>();

  constructor({ callee, args }: Call) {
    const names = BUILTINS.get(callee.text)?.parameters?.map(({ name }) => name) ?? [];
    const isByGroup =
      callee.text === 'each' && args.some(({ name }) => name?.text === 'by') && args.some(({ name }) => !name);
    for (const [at, { name, value }] of args.entries())
      this.unsaid.set(name?.text ?? (isByGroup ? 'f' : names[at]), value);
  }

  take(name: string): Expression | undefined {
    const node = this.unsaid.get(name);
    this.unsaid.delete(name);
    return node;
  }

  first(): Expression {
    return this.take([...this.unsaid.keys()][0]) as Expression;
  }

  rest(written: Written): string {
    const texts = [...this.unsaid].map(([name, node]) => `${name}: ${written.textOf(node)}`);
    return texts.length > 0 ? ` (${texts.join(', ')})` : '';
  }
}

const OPERATORS: Record<string, string> = { '+': '; plus ', '-': '; less ', '*': ' times ', '/': ' divided by ' };

const DISTANCES: Record<string, string> = {
  haversine: 'in km, as the crow flies',
  euclidean: 'straight lines',
  manhattan: 'along a grid',
  shortest_paths: 'the shortest ways through a network',
  links: 'as a table lists them, and a pair that is not listed is out of reach',
  matrix: 'as a table gives them',
};

export class PlainWords {
  /** Each radius that has been put into words, and the distance that it is of. */
  readonly radii: { radius: number; distances: MatrixValue }[] = [];
  /** How the distances that have been put into words are measured. */
  readonly measures = new Set<string>();
  private readonly written: Written;

  constructor(private readonly stated: ProblemStatement) {
    this.written = stated.written;
  }

  /** A set function or an `each`, as in "the total rent of the picks". What has no words stays as it is written. */
  phrase(node: Expression, isMean = false): string {
    const own = this.written.resolved(node);
    const value = this.written.valueOf(own);
    if (value?.type === 'number') return formatNumber(value.value, 12);
    if (own.kind === 'name' && own.name === 'size') return `the number of ${itemsNoun(this.stated)} picked`;
    if (own.kind === 'binary' && OPERATORS[own.operator]) return this.ofOperation(own);
    if (own.kind !== 'call') return this.written.textOf(node);
    const args = new Arguments(own);
    const words = this.ofCall(own.callee.text, args, isMean);
    return words === undefined ? this.written.textOf(node) : words + args.rest(this.written);
  }

  /** With its unit, or as a percentage, where `of` is a function that has one. */
  amount(value: number, of: Value | undefined, isReached = false): string {
    const n = this.stated.ground.items.ids().count;
    const scale =
      of?.type === 'function'
        ? of.items
          ? scaleOf(of.formula, n)
          : {}
        : of?.type === 'amounts'
          ? of.functions?.scale()
          : {};
    if (scale?.isShare && isReached && value <= 1) return percentDown(Math.min(1, value * (1 + 1e-12)));
    return scale?.isShare ? `${formatNumber(100 * value, 12)}%` : withUnit(formatNumber(value, 12), scale?.unit);
  }

  private ofOperation({ operator, left, right }: ExpressionOf<'binary'>): string {
    const isSum = (node: Expression): boolean => node.kind === 'binary' && '+-'.includes(node.operator);
    const [first, second] = [left, right].map((side, at) => {
      const [words, own] = [this.phrase(side), this.written.resolved(side)];
      const isMultiple = operator === '*' && at === 1 && this.written.valueOf(left)?.type === 'number';
      const isClear =
        this.written.valueOf(side)?.type === 'number' ||
        ('+-'.includes(operator) ? at === 0 || !isSum(own) : isMultiple && own.kind !== 'binary');
      return isClear ? words : `(${words})`;
    });
    return `${first}${OPERATORS[operator]}${second}`;
  }

  private column(node: Expression): string {
    const value = this.written.valueOf(node);
    return value?.type === 'column' && !value.isDerived ? shortened(quantityOf(value)) : this.written.textOf(node);
  }

  private matrix(node: Expression): MatrixValue {
    const own = this.written.resolved(node);
    const measure = own.kind === 'call' ? DISTANCES[own.callee.text] : undefined;
    const value = this.written.valueOf(node) as MatrixValue;
    const columns = value.geometry.points && !value.geometry.isGlobe ? value.geometry.points.columns() : [];
    const axes =
      columns.length > 0
        ? `, by ${listed(
            columns.map((column) => shortened(quantityName(column))),
            'and',
            6,
          )}`
        : '';
    if (measure) this.measures.add(measure + axes + (this.isOneWay(node) ? ', from a pick outward' : ''));
    return value;
  }

  private radius(node: Expression, distances: MatrixValue): string {
    const value = this.written.valueOf(node);
    if (value?.type !== 'number') return `the ${this.column(node)}`;
    this.radii.push({ radius: value.value, distances });
    return withUnit(formatNumber(value.value, 12), distances.data().unit);
  }

  /** As in "within 5 km", where the similarity is a `within`. */
  private reach(node: Expression): string | undefined {
    const own = this.written.resolved(node);
    if (own.kind !== 'call' || own.callee.text !== 'within') return undefined;
    const args = new Arguments(own);
    const distances = this.matrix(args.take('d') as Expression);
    return `within ${this.radius(args.take('radius') as Expression, distances)}`;
  }

  /** Then it matters that a path runs from the pick, and not to it. */
  private isOneWay(node: Expression): boolean {
    const own = this.written.resolved(node);
    if (own.kind === 'binary') return this.isOneWay(own.left) || this.isOneWay(own.right);
    return own.kind === 'call' && own.args.some(({ name, value }) => name?.text === 'one_way' || this.isOneWay(value));
  }

  private trip(node: Expression, whom: string, pick: string): string {
    return `${this.isOneWay(node) ? `to ${whom} from ${pick}` : `from ${whom} to ${pick}`}${this.ifOther(node)}`;
  }

  /** Names a distance that is not the one of the answer's figures. */
  private ifOther(node: Expression): string {
    const [shown, own] = [serviceOf(this.stated)?.data(), (this.written.valueOf(node) as MatrixValue).data()];
    return !shown || (shown.under?.distances ?? shown.matrix) === own.matrix
      ? ''
      : ` (by ${this.written.textOf(node)})`;
  }

  private whom(matrix: Expression, weight?: Expression): string {
    const table = weight && (this.written.valueOf(weight) as ColumnValue).table;
    return targetsNoun(this.stated, {
      data: (this.written.valueOf(matrix) as MatrixValue).data,
      weightRows: table?.items.key,
    });
  }

  private ofCall(name: string, args: Arguments, isMean: boolean): string | undefined {
    if (name === 'mean' || name === 'share' || name === 'min' || name === 'max') return this.ofWrapper(name, args);
    if (name === 'each') return this.ofEach(args);
    if (name === 'total_distance' || name === 'coverage' || name === 'facility_location')
      return this.ofService(name, args, isMean);
    if (isMean) return undefined;
    if (name === 'total') {
      const column = args.first();
      const own = this.written.resolved(column);
      const isCount = own.kind === 'binary' && isComparison(own.operator);
      return isCount
        ? `the number of picks with ${this.written.textOf(own)}`
        : `the total ${this.column(column)} of the picks`;
    }
    if (name === 'picked') return `the number of picks that are in “${this.written.textOf(args.first())}”`;
    if (name === 'r_squared' && args.take('g')) {
      const [target, ridge] = [args.take('target') as Expression, args.take('ridge')];
      const isPenalized = ridge && (this.written.valueOf(ridge) as NumberValue).value > 0;
      return `the share of the variance of ${this.column(target)} that a linear fit on the picks explains${isPenalized ? ", less the ridge's penalty" : ''}`;
    }
    if (name === 'feature_based')
      return `how much of every feature in ${this.written.textOf(args.take('X') as Expression)} the picks have together`;
    const node = args.take('d') ?? args.take('s');
    if (!node) return undefined;
    if (name.endsWith('_distance') || name === 'diversity') this.matrix(node);
    const by = `by ${this.written.textOf(node)}`;
    const phrases: Record<string, (() => string) | undefined> = {
      max_distance: () =>
        `the longest distance ${this.trip(node, `any of the ${this.whom(node)}`, 'its nearest pick')}`,
      min_distance: () =>
        `the distance between the two nearest picks${this.ifOther(node)}${this.stated.included().length > 1 ? ' (but for pairs that must both be picked)' : ''}`,
      diversity: () => `the sum of ${this.written.textOf(node)} over all pairs of picks`,
      goals_met: () => `how many of the ${this.whom(node)} get their whole goal, ${by}`,
      saturated_coverage: () => `what the ${this.whom(node)} get from the picks until each has enough, ${by}`,
      cut: () => `the weight of the links between the picks and the rest, ${by}`,
      perimeter: () => `the length of the picks' outline, ${by}`,
      log_det: () => `how much independent information the picks hold, ${by}`,
    };
    return phrases[name]?.();
  }

  private ofWrapper(name: string, args: Arguments): string | undefined {
    const inner = args.first();
    const { type } = this.written.valueOf(inner) ?? {};
    if (name === 'share')
      return `${this.phrase(inner)}, as a share of what all the ${itemsNoun(this.stated)} together give`;
    if (name !== 'mean')
      return type === 'amounts'
        ? `the ${name === 'min' ? 'lowest' : 'highest'} of these: ${this.phrase(inner)}`
        : undefined;
    if (type === 'column') return `the mean ${this.column(inner)} of the picks`;
    const words = this.phrase(inner, true);
    return words === this.written.textOf(inner) ? undefined : words;
  }

  private ofEach(args: Arguments): string | undefined {
    const [f, by] = [args.take('f'), args.take('by') as Expression];
    if (f) return `in each ${this.column(by)}, ${this.phrase(f)}`;
    args.take('of');
    if (this.written.valueOf(by)?.type === 'column') return `the number of picks in each ${this.column(by)}`;
    const reach = this.reach(by);
    return reach && `the number of picks ${reach} of each of the ${this.whom(by)}`;
  }

  private ofService(name: string, args: Arguments, isMean: boolean): string | undefined {
    const [node, weight] = [(args.take('d') ?? args.take('s')) as Expression, args.take('weight')];
    const [whom, weighed] = [this.whom(node, weight), weight ? `, weighted by ${this.column(weight)}` : ''];
    const capacity = args.take('capacity');
    const isNumber = capacity && this.written.valueOf(capacity)?.type === 'number';
    const room = capacity
      ? `, where no pick takes more than ${isNumber ? this.phrase(capacity) : `its ${this.column(capacity)}`}`
      : '';
    const assign = capacity && args.take('assign');
    const isWhole = assign && (this.written.valueOf(assign) as TextValue).value === 'whole';
    const held = capacity
      ? `${room}, and ${isWhole ? `none of the ${whom} is` : `any of the ${whom} may be`} divided among picks`
      : '';
    if (name === 'total_distance') {
      const [distances, radius] = [this.matrix(node), args.take('radius')];
      const near = radius ? `, with none sent farther than ${this.radius(radius, distances)}` : '';
      return `the ${isMean ? 'mean' : 'total'} distance ${this.trip(node, `the ${whom}`, `their ${capacity ? '' : 'nearest '}pick`)}${weighed}${near}${held}`;
    }
    if (name === 'facility_location')
      return `how well each of the ${whom} is served by its best pick, by ${this.written.textOf(node)}, ${isMean ? 'on average' : 'in total'}${weighed}${held}`;
    const [reach, own] = [this.reach(node), this.written.resolved(node)];
    if (own.kind === 'call' && own.callee.text === 'tags' && !weight && !isMean && !capacity)
      return `the number of different ${this.column(new Arguments(own).first())} that the picks have`;
    const counted = weight && nounFor(this.column(weight), '');
    const covered = reach ? `${reach} of a pick` : `that the picks cover, by ${this.written.textOf(node)}`;
    return `the ${isMean ? 'share of the' : 'number of'} ${counted || whom} ${covered}${counted ? '' : weighed}${held}`;
  }
}
