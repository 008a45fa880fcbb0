import type { Scatter } from '../answer/chart-data';

/** What the page's script gets for each problem. */
export interface ChartData {
  ids: string[];
  /** Null where the value is infinite. */
  values: (number | null)[];
  bound: number | null;
  boundLabel: string;
  terms: { expression: string; value: number }[];
  trialValues: number[];
  schedule: [step: number, gamma: number][];
  picture?: Scatter;
  /** For the page on its own. In the editor, the extension copies and saves. */
  exports: { clipboard: string; csv: string; json: string };
}

export type ChartName = 'picture' | 'steps' | 'terms' | 'trials' | 'schedule';

export type ExportFormat = keyof ChartData['exports'];
