import type { Interfaces } from '@oclif/core';
import {
  type Found,
  Ranking,
  type Reach,
  type SearchOptions,
  statusOfFound,
} from '../../../lib/fs/internal.js';
import { unquote } from '../../../lib/io/index.js';
import { UsageError } from '../../errors.js';
import type { TypedFlag } from '../../parse/scan.js';
import {
  ACTIONS,
  chain,
  compile,
  type Expression,
  guardsDeletes,
  OPERATORS,
  parseSelection,
  type Step,
  termsOf,
} from './expression.js';
import type { findFlags } from './flags.js';
import type { Search } from './search.js';
import { isTest, picksFiles, testOf } from './tests.js';

type FindFlags = Interfaces.InferredFlags<typeof findFlags>;

export interface Plan {
  /** What is done with each entry. */
  step: Step;
  /** With `--largest` or `--newest`, the step only ranks, and the actions are left for the winners. */
  ranked: { ranking: Ranking<Found>; act: Step } | undefined;
  reach: Reach;
  options: SearchOptions;
}

function checkFlags(flags: FindFlags): void {
  if (flags.prune && (flags.delete || flags['bottom-up']))
    throw new UsageError(`--prune cannot be used with --${flags.delete ? 'delete' : 'bottom-up'}`, {
      hint: 'leave folders out with --exclude',
    });
  if (flags.depth === 0 && !flags.self)
    throw new UsageError('--depth: 0 leaves only DIR itself', { hint: 'add --self' });
}

function implied(name: string, value: string | boolean): TypedFlag {
  return { name, value, operandsBefore: 0 };
}

/** The tests, operators and actions in their order, with those that go without saying. */
function listTerms(flags: FindFlags, typed: readonly TypedFlag[]): TypedFlag[] {
  const terms = typed.filter(({ name }) => isTest(name) || [...ACTIONS, ...OPERATORS].includes(name));
  const bySize = (flags.size ?? flags.largest ?? flags.newest) !== undefined;
  if (bySize && !terms.some(({ name }) => name === 'type' || OPERATORS.includes(name)))
    terms.unshift(implied('type', 'f'));
  if (!(flags.print || flags.delete || flags.exec || flags.format)) terms.unshift(implied('print', true));
  return terms;
}

function instantsOf(flags: FindFlags, typed: readonly TypedFlag[]): Map<string, number> {
  return new Map(
    (['newer', 'older'] as const).flatMap((flag) =>
      typed
        .filter(({ name }) => name === flag)
        .map(({ value }, at) => [unquote(String(value)), flags[flag]![at]!] as const),
    ),
  );
}

function searchOptions(flags: FindFlags): SearchOptions {
  return {
    hidden: flags.hidden,
    depth: flags.depth,
    exclude: flags.exclude,
    self: flags.self,
    followLinks: flags.follow,
    followRoot: flags['follow-operands'],
    oneFileSystem: flags['one-file-system'],
    order: flags['bottom-up'] || flags.delete ? 'bottom-up' : flags['top-down'] ? 'tree' : 'path',
  };
}

/** Turns the flags of `fs find` into the steps for each entry. */
export function planSearch(flags: FindFlags, typed: readonly TypedFlag[], search: Search): Plan {
  checkFlags(flags);
  const { selection, actions } = parseSelection(listTerms(flags, typed));
  const follow = flags.follow || flags['follow-operands'] || !flags.self;
  const rules = {
    instants: instantsOf(flags, typed),
    fnmatch: flags.fnmatch,
    time: flags.time,
    follow,
    gone: search.deleter.gone,
  };
  const passes = compile(selection, (flag) =>
    isTest(flag.name) ? testOf(flag, rules) : search.action(flag, true),
  );
  actions.sort((a, b) => Number(a.name === 'quit') - Number(b.name === 'quit'));
  const act = chain(
    actions.map((flag) => search.action(flag, false)),
    true,
  );

  const places = flags.largest ?? flags.newest;
  const ranked = places === undefined ? undefined : { ranking: new Ranking<Found>(places), act };
  const rank: Step = (found) => {
    ranked!.ranking.offer(found, statusOfFound(found)[flags.largest === undefined ? 'mtimeNs' : 'size']);
    return true;
  };
  const least = flags['min-depth'];
  const deepEnough: Step[] = least ? [({ depth }) => depth >= least] : [];

  const whole: Expression = {
    kind: 'all',
    parts: [selection, ...actions.map((flag) => ({ kind: 'term', flag }) as const)],
  };
  const tested = typed.some(({ name }) => isTest(name)) || ranked;
  return {
    step: chain(
      [...deepEnough, ...(termsOf(selection).length > 0 || flags.not ? [passes] : []), ranked ? rank : act],
      true,
    ),
    ranked,
    reach: guardsDeletes(whole, picksFiles) ? 'named' : tested ? 'tested' : 'all',
    options: searchOptions(flags),
  };
}
