/*
 * The rules of docs/language.md, applied to the checked tree in the plainest way: every read copies, and every place
 * is looked up from its variable at each use. It shares the built-ins and the taking of turns with compiled code, and
 * nothing of the emitter. Its steps are generators, which yield what they wait for.
 */
import { Heap } from '../../../../src/lib/heap/index.js';
import { Stop } from '../../../../src/lib/script/runtime/failure.js';
import * as support from '../../../../src/lib/script/runtime/support.js';

const MOST_WORK = 10_000;
const OPERATORS = {
  '+': (a, b) => (Array.isArray(a) ? [...a, ...b] : a + b),
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0 ? support.failDivision() : a / b),
  Mod: support.modulo,
  '=': support.areEqual,
  '<>': (a, b) => !support.areEqual(a, b),
  '<': (a, b) => a < b,
};

const parentOf = (node) => node.record ?? node.container;
const rootOf = (node) => (parentOf(node) ? rootOf(parentOf(node)) : node.variable);
const childrenOf = (node) =>
  node.args ??
  node.items ??
  node.parts ??
  node.entries?.flat() ??
  [node.left ?? node.operand ?? parentOf(node), node.right ?? node.index].filter(Boolean);
const contains = (node, test) => test(node) || childrenOf(node).some((child) => contains(child, test));
const isLazy = ({ operator }) => operator === 'And' || operator === 'Or';

function getPart(whole, { kind, key }) {
  if (kind === 'Json') return support.getMember(whole, key);
  if (kind === 'Map') return whole.get(key) ?? support.failKey(key);
  return whole[key] ?? support.failIndex(whole, key);
}

const find = ({ cell, path }) => path.reduce(getPart, cell.value);

function store({ cell, path }, value) {
  if (path.length === 0) return void (cell.value = value);
  const [whole, step] = [find({ cell, path: path.slice(0, -1) }), path.at(-1)];
  if (step.kind === 'Json') return support.setMember(whole, step.key, value);
  if (step.kind === 'Map') return void whole.set(step.key, value);
  getPart(whole, step);
  whole[step.key] = value;
}

async function drive(steps) {
  let step = steps.next();
  while (!step.done)
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
}

export class Interpreter {
  /** A random program may double a value in a loop. It is then given up. */
  work = 0;
  #constants = new Map();

  /** @param links Each built-in's value, by its entry. */
  constructor(run, links) {
    this.run = run;
    this.links = links;
  }

  get gaveUp() {
    return this.work > MOST_WORK;
  }

  start(program) {
    return drive(this.#program(program));
  }

  *#program({ constants, main }) {
    for (const { variable, initializer } of constants)
      this.#constants.set(variable, { cell: { value: yield* this.#invoke(initializer, []) }, path: [] });
    yield* this.#invoke(main, []);
  }

  #copy(value) {
    if (++this.work > MOST_WORK) throw this.run.stop(1);
    const copy = (part) => this.#copy(part);
    if (typeof value === 'string') this.work += value.length >> 4;
    if (Array.isArray(value)) return value.map(copy);
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copy(item)]));
    if (value instanceof Heap) return value.clone();
    if (value.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
  }

  *#invoke({ parameters, body }, args) {
    const scope = new Map(this.#constants);
    for (const [index, variable] of parameters.entries())
      scope.set(
        variable,
        variable.storage === 'ref' ? args[index] : { cell: { value: args[index] }, path: [] },
      );
    return (yield* this.#block(body, scope))?.value;
  }

  *#step(node, scope) {
    if (node.kind === 'field') return { kind: 'record', key: node.field.property };
    return { kind: node.container.type.kind, key: yield* this.#value(node.index, scope) };
  }

  *#place(node, scope) {
    if (node.kind === 'variable') return scope.get(node.variable);
    const { cell, path } = yield* this.#place(parentOf(node), scope);
    return { cell, path: [...path, yield* this.#step(node, scope)] };
  }

  *#values(nodes, scope) {
    const values = [];
    for (const node of nodes) values.push(yield* this.#value(node, scope));
    return values;
  }

  *#value(node, scope) {
    switch (node.kind) {
      case 'literal':
      case 'object':
        return node.value;
      case 'empty':
        return support.makeEmpty(node.type);
      case 'variable':
        return this.#copy(find(scope.get(node.variable)));
      case 'ref':
        return yield* this.#place(node.operand, scope);
      case 'routine':
        return (...args) => this.#invoke(node.routine, args);
      case 'linked':
        return this.links.get(node.entry);
      case 'array':
        return yield* this.#values(node.items, scope);
      case 'record': {
        const values = yield* this.#values(node.items, scope);
        return Object.fromEntries(
          [...node.type.fields.values()].map(({ property }) => [property, values.shift()]),
        );
      }
      case 'map': {
        const map = new Map();
        for (const entry of node.entries) map.set(...(yield* this.#values(entry, scope)));
        return map;
      }
      case 'text': {
        let text = '';
        for (const part of node.parts)
          text += support.formatValue(part.type, yield* this.#value(part, scope));
        return text;
      }
      case 'field':
      case 'index':
        return getPart(yield* this.#value(parentOf(node), scope), yield* this.#step(node, scope));
      case 'call':
        return yield* this.#call(node, scope);
      default:
        if (!isLazy(node)) return this.#apply(node, yield* this.#values(childrenOf(node), scope));
        if ((yield* this.#value(node.left, scope)) === (node.operator === 'Or'))
          return node.operator === 'Or';
        return yield* this.#value(node.right, scope);
    }
  }

  #apply({ kind, type, operator, operand }, [a, b]) {
    if (kind === 'binary') return OPERATORS[operator](a, b);
    if (kind === 'unary') return operator === 'Not' ? !a : -a;
    return type.kind === 'Json'
      ? support.toJson(operand.type, a, this.run)
      : support.fromJson(type, a, this.run);
  }

  *#call({ callee, args }, scope, extras = []) {
    const [routine, ...values] = yield* this.#values([callee, ...args, ...extras], scope);
    const found = args.map(({ kind }, index) => (kind === 'ref' ? find(values[index]) : values[index]));
    if (callee.kind !== 'linked') return yield* routine(...values);
    const plain = found.map((value) =>
      typeof value === 'function'
        ? (...pair) => value(...pair.map((item) => this.#copy(item))).next().value
        : value,
    );
    const result = callee.entry.waits ? yield routine(...plain) : routine(...plain);
    return result === undefined ? result : this.#copy(result);
  }

  /** An assignment's value, whose operands that only read the assigned variable are read again at the end. */
  *#update({ target, value }, scope) {
    if (contains(value, ({ kind }) => kind === 'ref')) return yield* this.#value(value, scope);
    const isAbout = (node) =>
      Boolean(node) && (node.variable === rootOf(target) || isAbout(node.args?.[0] ?? parentOf(node)));
    const runsScript = ({ kind, callee }) =>
      kind === 'routine' || (callee && (!callee.entry || callee.entry.waits));
    const kept = new Map();
    const compute = function* (node) {
      if (['binary', 'unary', 'cast'].includes(node.kind) && !isLazy(node)) {
        const operands = [];
        for (const child of childrenOf(node)) operands.push(yield* compute(child));
        return this.#apply(node, operands);
      }
      if (isAbout(node) && !contains(node, runsScript)) return yield* this.#value(node, scope);
      if (!kept.has(node)) kept.set(node, yield* this.#value(node, scope));
      return this.#copy(kept.get(node));
    }.bind(this);
    yield* compute(value);
    return yield* compute(value);
  }

  /** Gives the `Return`, `Break` or `Continue` that ends it early. */
  *#block(body, scope, variable?, value?) {
    const inner = new Map(scope).set(variable, { cell: { value }, path: [] });
    for (const statement of body) {
      const jump = yield* this.#statement(statement, inner);
      if (jump) return jump;
    }
  }

  *#loop({ body, variable }, scope, items) {
    for (const item of items) {
      const jump = yield* this.#block(body, scope, variable, item);
      if (jump?.kind === 'break') break;
      if (jump?.kind === 'return') return jump;
    }
  }

  *#statement(node, scope) {
    switch (node.kind) {
      case 'declare':
        return void scope.set(node.variable, {
          cell: { value: yield* this.#value(node.value, scope) },
          path: [],
        });
      case 'assign': {
        const value = yield* this.#update(node, scope);
        return store(yield* this.#place(node.target, scope), value);
      }
      case 'call':
      case 'place':
        return void (yield* this.#call(node.call, scope, node.placement));
      case 'output':
        return this.run.print(yield* this.#value(node.text, scope));
      case 'throw':
        throw support.toThrowable(yield* this.#value(node.value, scope));
      case 'if':
        for (const { condition, body } of node.branches)
          if (yield* this.#value(condition, scope)) return yield* this.#block(body, scope);
        return yield* this.#block(node.otherwise, scope);
      case 'while':
        while (yield* this.#value(node.condition, scope)) {
          const jump = yield* this.#block(node.body, scope);
          if (jump && jump.kind !== 'continue') return jump.kind === 'return' ? jump : undefined;
        }
        return;
      case 'for': {
        const [from, to, step] = yield* this.#values([node.from, node.to, node.step], scope);
        const counted = [];
        for (let n = from; step > 0 ? n <= to : n >= to; n += step) counted.push(this.#copy(n));
        return yield* this.#loop(node, scope, counted);
      }
      case 'over': {
        const whole = yield* this.#value(node.items, scope);
        const items = Array.isArray(whole) ? whole : support.listMembers(whole);
        if (!node.parallel) return yield* this.#loop(node, scope, items);
        const iterate = (item) => drive(this.#block(node.body, scope, node.variable, item));
        return yield support.runParallel(this.run, items, yield* this.#value(node.parallel, scope), iterate);
      }
      case 'try':
        return yield* this.#try(node, scope);
      default:
        return { kind: node.kind, value: node.value && (yield* this.#value(node.value, scope)) };
    }
  }

  *#catch({ body, handlers }, scope) {
    try {
      return yield* this.#block(body, scope);
    } catch (error) {
      const { failures, signal } = this.run;
      if (error instanceof Stop || signal.aborted) throw error;
      const handler = handlers.find(({ errorClass }) => failures.claim(error, this.links.get(errorClass)));
      if (!handler) throw error;
      return yield* this.#block(handler.body, scope, handler.variable, error);
    }
  }

  *#try(node, scope) {
    if (!node.cleanup) return yield* this.#catch(node, scope);
    const { task } = this.run.turns;
    let jump, failure;
    try {
      jump = yield* this.#catch(node, scope);
    } catch (error) {
      failure = error;
    }
    task.cleanups++;
    try {
      yield* this.#block(node.cleanup, scope);
    } catch (error) {
      failure = this.run.failures.displace(failure, -1, error);
    }
    task.cleanups--;
    if (failure) throw failure;
    this.run.throwIfStopping();
    return jump;
  }
}
