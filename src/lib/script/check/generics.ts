/* A built-in's signature may have one placeholder, which each use of it binds to a type. */
import { containerOf, isData, isOrdered, routineOf, type Type } from './types.js';

export function isGeneric(type: Type): boolean {
  return type.key.includes('$');
}

/** What the placeholder of `pattern` must be for it to match `actual`. */
export function bindPlaceholder(pattern: Type, actual: Type): Type | undefined {
  if (!isGeneric(pattern)) return undefined;
  if (pattern.kind === 'placeholder' || actual.kind === 'invalid') return actual;
  if (pattern.kind !== actual.kind) return undefined;
  if ('element' in pattern && 'element' in actual) return bindPlaceholder(pattern.element, actual.element);
  if (pattern.kind !== 'routine' || actual.kind !== 'routine') return undefined;
  return [
    ...actual.parameters.map(({ type }, index) =>
      bindPlaceholder(pattern.parameters[index]?.type ?? type, type),
    ),
    bindPlaceholder(pattern.result, actual.result),
  ].find(Boolean);
}

export function substitute(pattern: Type, bound: Type | undefined): Type {
  if (!bound || !isGeneric(pattern)) return pattern;
  if ('element' in pattern) return containerOf(pattern.kind, substitute(pattern.element, bound));
  if (pattern.kind !== 'routine') return bound;
  const parameters = pattern.parameters.map((parameter) => ({
    ...parameter,
    type: substitute(parameter.type, bound),
  }));
  return routineOf(pattern.shape, substitute(pattern.result, bound), parameters);
}

/** Why the placeholder of a signature cannot be this type, or nothing when it can. */
export function findUnmetNeed(signature: Type, bound: Type | undefined): string | undefined {
  if (!bound || bound.kind === 'invalid') return undefined;
  if (signature.key.includes('$Ordered') && !isOrdered(bound))
    return 'only Number, Text and Time have an order';
  if (signature.key.includes('$Data') && !isData(bound))
    return 'JSON cannot hold routines, handles, heaps or errors';
  return undefined;
}
