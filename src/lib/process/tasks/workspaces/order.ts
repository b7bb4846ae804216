import { walk, type Workspace } from './graph.js';

export interface Order {
  /** Each workspace, in order, with all the chosen ones that it depends on, through any number of others. */
  upstream: Map<Workspace, Set<Workspace>>;
  /** Each set of workspaces that all depend on each other, in the order that they were given. */
  cycles: Workspace[][];
}

/** A chain of dependencies from `start` back to it: that through the farthest workspace which depends on it. */
function cycleThrough(start: Workspace, among: ReadonlySet<Workspace>): Workspace[] {
  const chains = new Map([[start, [start]]]);
  let longest: Workspace[] = [];
  for (const [{ dependencies }, chain] of chains) {
    if (dependencies.includes(start) && chain.length > longest.length) longest = chain;
    for (const next of dependencies)
      if (among.has(next) && !chains.has(next)) chains.set(next, [...chain, next]);
  }
  return longest;
}

/**
 * pnpm's order: first those that depend on none of the others, then those that depend only on these, and so on.
 * When none is free, each cycle is taken from its first member on.
 */
function inRounds(chosen: readonly Workspace[]): Workspace[] {
  const left = new Set(chosen);
  const ordered: Workspace[] = [];
  const take = (workspace: Workspace): void => {
    left.delete(workspace);
    ordered.push(workspace);
  };
  while (left.size > 0) {
    const free = [...left].filter(({ dependencies }) => !dependencies.some((other) => left.has(other)));
    free.forEach(take);
    if (free.length === 0) for (const workspace of left) cycleThrough(workspace, left).forEach(take);
  }
  return ordered;
}

/**
 * Orders workspaces as pnpm does, and then moves forward each dependency that this has left too late: pnpm overlooks
 * those that lie behind a workspace that was not chosen, and may take a cycle before what it depends on.
 */
export function orderWorkspaces(chosen: readonly Workspace[]): Order {
  const rounds = inRounds(chosen);
  // A root commonly has every workspace as a tool, and would tie those that depend on it into cycles.
  const next = (workspace: Workspace): Workspace[] =>
    workspace.path === '.' && !chosen.includes(workspace) ? [] : workspace.dependencies;
  const needs = new Map(
    rounds.map((workspace) => {
      const reached = walk(workspace.dependencies, next);
      return [workspace, new Set(rounds.filter((other) => other !== workspace && reached.has(other)))];
    }),
  );

  const upstream: Order['upstream'] = new Map();
  const cycles: Order['cycles'] = [];
  const place = (workspace: Workspace): void => {
    if (upstream.has(workspace)) return;
    const own = needs.get(workspace)!;
    const isPartner = (other: Workspace): boolean => own.has(other) && needs.get(other)!.has(workspace);
    for (const other of own) if (!isPartner(other)) place(other);
    upstream.set(workspace, own);
    if (![...own].some(isPartner)) return;
    const cycle = cycles.find(([first]) => isPartner(first!));
    if (cycle) cycle.push(workspace);
    else cycles.push([workspace]);
  };
  rounds.forEach(place);
  return { upstream, cycles };
}
