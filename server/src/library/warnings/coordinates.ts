import { type Fix, insertAt } from '../../base/diagnostic';
import { quoted, wordsOf } from '../../base/wording';
import { asColumn } from '../../syntax/words';
import type { Argument, Call } from '../call';
import type { Spanned, Vectors } from '../values';
import { numbersOf } from '../vectors';

const LATITUDE = /^(?:intpt|geo|gps)?lat$|^lats$|lat+itud|^breite|^breitengrad$|^[緯纬]度$/;
const LONGITUDE = /^(?:intpt|geo|gps)?(?:lon|lng|long)$|^lons$|longt?itud|^länge$|^längengrad$|^[経经經]度$/;

const isNamed = (name: string, as: RegExp, notAs: RegExp): boolean =>
  wordsOf(name).some((word) => as.test(word)) && !wordsOf(name).some((word) => notAs.test(word));

function swapFix({ value: { table, columns }, span: { start, end } }: Spanned<Vectors>): Fix {
  const [longitude, latitude] = columns().map((column) => asColumn(column.name));
  // A cut that a let names may have other uses, so only one that is written here is changed.
  const [first, second] = table.selectors?.filter((span) => span.start >= start && span.end <= end) ?? [];
  const edits = second
    ? [
        { span: first, text: latitude },
        { span: second, text: longitude },
      ]
    : [insertAt(end, `[${latitude}, ${longitude}]`)];
  return { title: 'Put latitude first', edits };
}

export function warnIfSwapped(call: Call, argument: Argument<Vectors>): void {
  const { name, value: vectors, span } = argument;
  call.warn({
    code: 'swapped-coordinates',
    part: name,
    span,
    find() {
      const [first, second = '', ...more] = vectors.columns().map((column) => column.name);
      if (more.length > 0 || !isNamed(first, LONGITUDE, LATITUDE) || !isNamed(second, LATITUDE, LONGITUDE))
        return undefined;
      // Where the second column cannot be latitudes, it is the headers that are swapped.
      if (numbersOf(vectors, span).some((degrees, at) => at % 2 === 1 && Math.abs(degrees) > 90)) return undefined;
      return {
        message: `haversine takes latitude first, but it is given ${quoted(first)}, then ${quoted(second)}.`,
        hint: 'Swap the two columns.',
      };
    },
    fixes: () => [swapFix(argument)],
  });
}
