import type { Scatter } from '../answer/chart-data';

/** What the page's script gets. */

/** A place in `PageData.packed`. */
export type Packed = number;

export interface PageData {
  /** Whatever is large, each once: gzip, in base 64. */
  packed: string[];
  charts: ChartData[];
  maps: MapData[];
  /** For each bar of buttons. In the editor they have no contents, since the extension copies and saves. */
  exports: { part?: ExportPart; contents: Partial<Record<ExportFormat, Packed>> }[];
}

/** One plan, by its place among those of an answer. `value` is the entry of a sweep. */
export interface ExportPart {
  value?: number;
  plan: number;
}

export interface Mark {
  id: string;
  x: number;
  y: number;
  label: string;
}

export interface MapData extends Pick<Scatter, 'kind' | 'axes' | 'isStretched' | 'radius'> {
  picks: (Mark & { colour: number; description: string; isNew?: boolean; fullness?: number })[];
  /** Today's picks that are not among them. */
  closed: Mark[];
  /** Singles, as in a `Scatter`. */
  outlines?: Packed;
  /** In JSON: those of the items' dots, which are the targets' where `items` is left out. */
  ids: Packed;
  /** Doubles. */
  items?: Packed;
  /** `places` are 32-bit integers and `entries` singles, as in an `Assignment`. */
  targets?: {
    xy: Packed;
    names: Packed;
    places: Packed;
    entries: Packed;
    parts: DividedPart[];
    measure: string;
    unit?: string;
  };
  /** Coastlines and borders, in TopoJSON. */
  world?: Packed;
}

/** Where one part of a divided target goes. A dot has the colour of its largest. */
export interface DividedPart {
  dot: number;
  place: number;
  part: number;
}

export interface Bin {
  from: number;
  to: number;
  weight: number;
  /** It holds all from `from` on. */
  isTail?: boolean;
}

/** A chart has the field of its name. Null stands for what is infinite or unknown. */
export interface ChartData {
  spread?: { bins: Bin[]; unit?: string; weightLabel: string };
  sweep?: {
    name: string;
    isOfK: boolean;
    label: string;
    points: { at: number; value: number | null; bound: number | null }[];
  };
  steps?: { ids: string[]; values: (number | null)[]; bound: number | null; boundLabel: string };
  terms?: { expression: string; value: number }[];
  trialValues?: number[];
  schedule?: [step: number, gamma: number][];
}

export type ChartName = 'spread' | 'sweep' | 'steps' | 'terms' | 'trials' | 'schedule';

export type ExportFormat = 'clipboard' | 'csv' | 'json' | 'assignments' | 'html';

/** The best plan with the opposite decision on this item is wanted. `value` is the entry of a sweep. */
export interface WhyQuestion {
  id: string;
  value?: number;
}

export interface WhyReply extends WhyQuestion {
  /** On all the items that have been asked about. Left out where nothing was added. */
  sentences?: { id: string; text: string }[];
  note: string;
  /** The page then has to be made again. */
  isNewAnswer: boolean;
}

/** What the page and the extension say to each other. */
export interface FromPage {
  isReady?: boolean;
  format?: ExportFormat;
  part?: ExportPart;
  note?: string;
  why?: WhyQuestion;
  isCancel?: boolean;
}

export interface ToPage {
  isStale?: boolean;
  reply?: WhyReply;
}

export const whyLabel = (isPicked: boolean): string => (isPicked ? 'Why this one?' : 'Why not this one?');

/** The style sheet has `.colour-0` and so on. */
export const COLOUR_COUNT = 9;

/** With more targets, lines to their picks would hide the dots. */
export const MOST_JOINED = 1500;

/** With more picks in view, numbers would hide each other and the dots. */
export const MOST_NUMBERED = 80;
