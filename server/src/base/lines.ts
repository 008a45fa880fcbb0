import { boundary } from './boundary';

/** Turns offsets into lines and columns, both from 1. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (const lineBreak of text.matchAll(/\r\n?|\n/g)) this.starts.push(lineBreak.index + lineBreak[0].length);
  }

  place(offset: number): { line: number; column: number } {
    const before = boundary(this.starts.length - 1, (line) => this.starts[line + 1] <= offset);
    return { line: before + 1, column: offset - this.starts[before] + 1 };
  }

  lineText(line: number): string {
    return this.text.slice(this.starts[line - 1], this.starts[line]).replace(/[\r\n]+$/, '');
  }
}

export const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';
