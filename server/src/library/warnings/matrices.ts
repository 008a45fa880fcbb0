import { wrapWith } from '../../base/diagnostic';
import { plural, quoted, wordsOf } from '../../base/wording';
import { negativeEntry } from '../../engine/matrices/measures';
import { storedPairs } from '../../engine/matrices/reach';
import type { Argument, Call } from '../call';
import type { WarningText } from '../environment';
import { entryText } from '../matrices/checks';
import { asDistances, isCombination } from '../matrices/readings';
import type { MatrixValue, Vectors } from '../values';

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/));

const DISTANCE_WORDS = setOf(
  `distance distances dist km kms kilometre kilometres kilometer kilometers metre metres meter meters mile miles mileage
   time traveltime drivetime walktime duration minute minutes mins seconds secs hour hours hrs latency delay eta
   cost costs fare toll dissimilarity distanz entfernung distancia distância distanza afstand durée kosten 距離 距离`,
);
/** These name a distance only alone, or after a word of travel: length and drive_min, but not min_rating. */
const VAGUE_WORDS = setOf('length min sec times');
const TRAVEL_WORDS = setOf('travel drive driving walk walking transit trip route road path edge response');
/** With one of these, more is better whatever else the name says: inverse_distance, minutes_saved. */
const SIMILARITY_WORDS = setOf(
  `similarity sim affinity score closeness proximity inverse inv decay kernel saved saving savings benefit within
   probability prob share overlap correlation corr watch watched dwell spent together shared`,
);
/** Of those, the ones that no distance is named by. */
const SURE_SIMILARITY_WORDS = setOf(
  'similarity similarities sim affinity closeness proximity inverse inv kernel overlap correlation corr',
);
/** Where closeness(…) is all that a table of distances lacks. */
const TAKE_CLOSENESS = setOf('facility_location saturated_coverage nearest');

const isNamedLikeSimilarity = (name: string): boolean => wordsOf(name).some((word) => SIMILARITY_WORDS.has(word));

function isNamedLikeDistance(name: string): boolean {
  const all = wordsOf(name);
  // trips_per_hour counts trips.
  const words = all.includes('per') ? all.slice(0, all.indexOf('per')) : all;
  const isOfTravel = words.length === 1 || words.some((word) => TRAVEL_WORDS.has(word));
  return words.some((word) => DISTANCE_WORDS.has(word) || (isOfTravel && VAGUE_WORDS.has(word)));
}

/** For each target of a square matrix, the item that it is. */
function selvesOf({ data, items }: MatrixValue): Int32Array | undefined {
  const { matrix, isPositional, targetName } = data();
  const n = matrix.rows;
  if (n < 2 || matrix.columns !== n) return undefined;
  const selves = Int32Array.from({ length: n }, (_, at) => (isPositional ? at : items.ids().indexOf(targetName(at))));
  return selves.includes(-1) ? undefined : selves;
}

function hasShapeOfDistances(value: MatrixValue): boolean {
  const [{ matrix }, selves] = [value.data(), selvesOf(value)];
  if (!selves) return false;
  let positives = 0;
  const isUnlike = matrix.someEntry((value, item, target) => {
    if (value > 0) positives++;
    return selves[target] === item ? value !== 0 : value <= 0;
  });
  return !isUnlike && positives === selves.length * (selves.length - 1);
}

function hasShapeOfSimilarities(value: MatrixValue): boolean {
  const [{ matrix }, selves] = [value.data(), selvesOf(value)];
  if (!selves) return false;
  const least = selves.reduce((lowest, item, target) => Math.min(lowest, matrix.entry(item, target)), Infinity);
  let varies = false;
  const isUnlike = matrix.someEntry((entry, item, target) => {
    varies ||= entry !== least;
    return selves[target] !== item && entry > least;
  });
  return varies && !isUnlike;
}

/** Headers that are ids say nothing of the entries. */
function namesOfEntries({ data }: MatrixValue, cells: Vectors): string[] {
  const { isPositional, matrix } = data();
  return isPositional || storedPairs(matrix).isSparse ? cells.columns().map(({ name }) => name) : [];
}

function whySimilarities(value: MatrixValue, cells: Vectors): string | undefined {
  const names = storedPairs(value.data().matrix).traits.binary ? [] : namesOfEntries(value, cells);
  const isSimilarity = (name: string): boolean =>
    wordsOf(name).some((word) => SURE_SIMILARITY_WORDS.has(word) || (word === 'score' && !isNamedLikeDistance(name)));
  if (names.length > 0 && names.every(isSimilarity)) return `The column ${quoted(names[0])} is named like a similarity`;
  return hasShapeOfSimilarities(value)
    ? 'This matrix has its largest entries on its diagonal, as similarities do'
    : undefined;
}

function whyDistances(value: MatrixValue, cells: Vectors): string | undefined {
  const [{ matrix }, names] = [value.data(), namesOfEntries(value, cells)];
  if (matrix.traits.binary || (names.length > 0 && names.every(isNamedLikeSimilarity))) return undefined;
  if (names.length > 0 && names.every(isNamedLikeDistance))
    return `The column ${quoted(names[0])} is named like a distance, a time or a cost`;
  return hasShapeOfDistances(value)
    ? 'This matrix has 0 on its diagonal and more elsewhere, as distances do'
    : undefined;
}

/** Warns where an explicit matrix looks like distances. */
export function reviewSimilarities(call: Call, { name, value, span }: Argument<MatrixValue>): void {
  if (isCombination(value)) reviewSimilarities(call, { name, value: value.terms[0].value, span });
  const { cells } = value;
  if (!cells) return;
  call.warn({
    code: 'looks-like-distance',
    part: name,
    span,
    find() {
      const why = whyDistances(value, cells.value);
      if (!why) return undefined;
      return {
        message: `${why}, but ${call.name} takes it as a similarity, where larger is better.`,
        hint: 'If smaller is better, use closeness(…), gaussian(…, width: w) or within(…, radius: r).',
      };
    },
    fixes: () => (TAKE_CLOSENESS.has(call.name) ? [wrapWith('Wrap in closeness(…)', span, 'closeness(', ')')] : []),
  });
}

/** These stand at an explicit matrix's own cells, so that each is given once however often the matrix is used. */
export function reviewDistances(
  call: Call,
  { name, value }: Argument<MatrixValue>,
  { areSummed, refusesNegative, isTurned }: { areSummed: boolean; refusesNegative?: boolean; isTurned?: boolean },
): void {
  for (const [at, term] of isCombination(value) ? value.terms.entries() : []) {
    const read = areSummed ? term.value : asDistances(term.value);
    reviewDistances(
      call,
      { name: `${name} ${at}`, value: read, span: term.span },
      { areSummed, isTurned: term.factor < 0 },
    );
  }
  const { data, cells } = value;
  if (!cells) return;
  const { span } = cells;
  call.warn({
    code: 'similarity-as-distance',
    part: name,
    span,
    find() {
      const why = isTurned ? undefined : whySimilarities(value, cells.value);
      if (!why) return undefined;
      return {
        message: `${why}, but it serves as a distance, where smaller is nearer.`,
        hint: 'If larger is nearer, use a function of similarities, such as facility_location, or subtract the cells from 1.',
      };
    },
  });
  call.warn({
    code: 'negative-distance',
    part: name,
    span,
    find() {
      // A list of pairs that is added up holds bonuses, which may be of either sign.
      if (refusesNegative || (areSummed && data().isGraph)) return undefined;
      const stored = storedPairs(data().matrix);
      const negative = negativeEntry(stored, 'ignored') ?? (areSummed ? undefined : negativeEntry(stored));
      if (!negative) return undefined;
      return {
        message: `A distance is below 0, which counts as nearer than any real one: ${entryText(value, negative)}.`,
        hint: areSummed ? undefined : 'If it stands for "no route", write Inf.',
      };
    },
  });
  call.warn({
    code: 'missing-distance',
    part: name,
    span,
    find() {
      const { missing, missingCount = 0 } = data().gaps ?? {};
      if (!missing) return undefined;
      const { column, row } = missing;
      return {
        message: `${plural(missingCount, 'distance is', 'distances are')} missing, and taken as unreachable. The first is at ${column.place(row).words}, column ${quoted(column.name)}.`,
        hint: 'Fill in what is known, and write Inf where there is no route.',
      };
    },
  });
}

/** For a cut. A whole matrix has a diagonal as a matter of course, but a list of edges has one on purpose. */
export function selfEdgesWarning({ data, cells }: MatrixValue): WarningText | undefined {
  const { matrix, isGraph, targetName } = data();
  if (!cells || !isGraph) return undefined;
  const looped = Array.from({ length: matrix.rows }, (_, item) => item).filter(
    (item) => matrix.entry(item, item) !== 0,
  );
  if (looped.length === 0) return undefined;
  return {
    message: `cut ignores ${plural(looped.length, 'edge that leads', 'edges that lead')} from an item to itself, such as that of ${quoted(targetName(looped[0]))}.`,
    hint: 'If they are outer borders, perimeter(…) counts them.',
  };
}
