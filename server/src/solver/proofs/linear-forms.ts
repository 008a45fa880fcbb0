import type { Structure } from '../../engine/set-function';
import type { FormOf, LinearForm } from './forms/form';
import { extremum } from './forms/least';
import { pairs } from './forms/pairs';
import { bestOf, cappedSums, coverage, goals } from './forms/targets';
import { transport } from './forms/transport';

const linear: FormOf<'linear'> = {
  holds: () => true,
  add(program, sum, { amounts }, factor) {
    for (const [item, amount] of amounts.entries()) program.addItem(sum, item, factor * amount);
  },
};

export const LINEAR_FORMS: { [Kind in Structure['kind']]?: FormOf<Kind> } = {
  linear,
  coverage,
  'capped-sums': cappedSums,
  goals,
  'best-of': bestOf,
  pairs,
  extremum,
  transport,
};

const formOf = ({ kind }: Structure): LinearForm<Structure> | undefined => LINEAR_FORMS[kind];

/** The form of whatever structure it is given. */
export const ANY_FORM: LinearForm<Structure> = {
  holds: (structure, isRaised) => formOf(structure)?.holds(structure, isRaised, ANY_FORM) === true,
  add: (program, sum, structure, factor) => formOf(structure)?.add(program, sum, structure, factor, ANY_FORM),
};
