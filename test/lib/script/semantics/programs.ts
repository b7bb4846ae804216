/* Random well-typed programs, with few variables of nested types, so that places often meet. */

const [NUMBER, LIST, GRID, TABLE, NODE, NODES, FLAGS, HEAP, JSON] = [
  'Number',
  'Number[]',
  'Number[][]',
  'Table',
  'Node',
  'Node[]',
  'Logical[]',
  'Heap Of Number',
  'Json',
];
const TYPES = [NUMBER, NUMBER, LIST, LIST, LIST, GRID, TABLE, NODE, NODE, NODES, FLAGS, HEAP, JSON];
const ITEMS = { [LIST]: NUMBER, [GRID]: LIST, [NODES]: NODE, [FLAGS]: 'Logical', [JSON]: JSON };
/** The steps into each type: a field, or the type of an index. */
const PARTS = {
  ...Object.fromEntries(Object.entries(ITEMS).map(([type, item]) => [type, [[NUMBER, item]]])),
  [TABLE]: [['Text', LIST]],
  [NODE]: [
    ['.n', NUMBER],
    ['.list', LIST],
    ['.table', TABLE],
    ['.kids', NODES],
  ],
};

/** Each uses only those above it. Braces take their type from where they stand, which `Make…` gives them anywhere. */
const PRELUDE = {
  Table: 'Type Table = Map Of Number[];',
  Node: 'Type Node = { Number n, Number[] list, Table table, Node[] kids };',
  Adders: 'Type Adder = Function(Ref Number[] list, Number item); Const Adder[] Adders = [Append];',
  Pairs: 'Const Table Pairs = {"k0" -> [1, 2], "k1" -> [3, 4]};',
  Leaf: 'Const Node Leaf = {5, [6, 7], Pairs, []};',
  Tree: 'Const Node Tree = {8, [9, 0], Pairs, [Leaf, Leaf]};',
  Doc: 'Const Json Doc = [[[1, 2], [3, 4]], [[5, 6], [7, Null]]];',
  Slow: 'Function Number Slow(Number n) Begin Sleep(n Mod 3); Return n; End;',
  Ascending: 'Function Number Ascending(Number a, Number b) Begin Return a - b; End;',
  ByLength: 'Function Number ByLength(Number[] a, Number[] b) Begin Return Length(a) - Length(b); End;',
  MakeTable: 'Function Table MakeTable(Table it) Begin Return it; End;',
  MakeNode: 'Function Node MakeNode(Node it) Begin Return it; End;',
  MakeJson: 'Function Json MakeJson(Json it) Begin Return it; End;',
};
const CONSTANTS = { [TABLE]: 'Pairs', [NODE]: 'Tree', [JSON]: 'Doc' };

/** Every way to reach a type from another in a few steps. */
function listPaths(from, to, depth = 3) {
  const deeper = (depth > 0 && PARTS[from]) || [];
  const paths = deeper.flatMap(([step, part]) =>
    listPaths(part, to, depth - 1).map((rest) => [step, ...rest]),
  );
  return from === to ? [[], [], ...paths] : paths;
}
const PATHS = new Map(
  TYPES.flatMap((from) => [...TYPES, 'Logical'].map((to) => [from + to, listPaths(from, to)])),
);

/** What the checker refuses among one call's `Ref` arguments. */
const areNested = (a, b) =>
  a.root === b.root &&
  a.path.length !== b.path.length &&
  a.path.every((step, at) => (b.path[at] ?? step) === step);

class Writer {
  routines = [];
  variables = [];
  definitions = {};
  names = 0;

  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1) || 1;
  }

  below(count) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 8) % count;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  /** The first of the makers, tried at random, that can make something. */
  any(makers, last) {
    for (let tries = 0; tries < 5; tries++) {
      const made = this.pick(makers)();
      if (made) return made;
    }
    return last();
  }

  declare(type, fixed = false) {
    this.variables.push({ name: `v${this.names++}`, type, fixed });
    return this.variables.at(-1).name;
  }

  /** Mostly the type of a variable or of a part of one. */
  someType() {
    const { type } = this.pick(this.variables);
    return this.pick(
      this.below(6) === 0 ? TYPES : TYPES.filter((part) => PATHS.get(type + part)?.length > 0),
    );
  }

  index(type, depth) {
    const number =
      depth > 0 && this.below(3) === 0 ? `${this.value(NUMBER, depth - 1)} Mod 2` : `${this.below(2)}`;
    return type === NUMBER ? number : `$"k{${number}}"`.replace(/^\$"k\{(\d)\}"$/, '"k$1"');
  }

  place(type, depth, changeable) {
    const roots = this.variables.filter(
      (each) => !(changeable && each.fixed) && PATHS.get(each.type + type)?.length,
    );
    if (roots.length === 0) return undefined;
    const root = this.pick(roots);
    const [one, other] = [0, 1].map(() => this.pick(PATHS.get(root.type + type)));
    const path = one.length < other.length ? one : other;
    const steps = path.map((step) => (step[0] === '.' ? step : `[${this.index(step, depth)}]`));
    return { root, path, type, text: root.name + steps.join('') };
  }

  /** Builds on a place, if the type has one that can be changed. */
  withPlace(type, depth, make) {
    const place = this.place(type, depth, true);
    return place && make(place.text);
  }

  literal(type, depth) {
    const part = (inner) =>
      depth > 0 && this.below(3) === 0 ? this.value(inner, depth - 1) : this.literal(inner, 0);
    if (type === NUMBER) return `${this.below(9)}`;
    if (type === 'Logical') return this.pick(['True', 'False']);
    if (type === FLAGS) return `Repeat(${part('Logical')}, 2)`;
    if (type === HEAP) return `MakeHeap(Ascending, ${part(LIST)})`;
    if (type === JSON || (CONSTANTS[type] && depth <= 0)) return CONSTANTS[type];
    if (type === TABLE) return `MakeTable({"k0" -> ${part(LIST)}, "k1" -> ${part(LIST)}})`;
    if (type === NODE) return `MakeNode({${part(NUMBER)}, ${part(LIST)}, ${part(TABLE)}, ${part(NODES)}})`;
    return `[${part(ITEMS[type])}, ${part(ITEMS[type])}]`;
  }

  call(fits, depth) {
    const routine = this.pick(this.routines.filter(fits));
    if (!routine) return undefined;
    const places = [];
    const args = routine.parameters.map(({ type, passing }) => {
      if (passing !== 'Ref') return this.value(type, depth - 1);
      const twin = this.below(3) > 0 && places.find((other) => other.type === type);
      const place =
        twin ||
        this.any(
          [
            () =>
              [this.place(type, depth - 1, true)].find(
                (found) => found && !places.some((other) => areNested(found, other)),
              ),
          ],
          () => {},
        );
      if (place) places.push(place);
      return place?.text;
    });
    const callee = this.below(5) === 0 && routine.result !== 'Shape' ? `${routine.name}s[0]` : routine.name;
    return args.includes(undefined) ? undefined : `${callee}(${args.join(', ')})`;
  }

  value(type, depth) {
    const read = () => this.place(type, depth, false)?.text;
    const literal = () => this.literal(type, depth);
    if (depth <= 0) return this.any([read], literal);
    const of = (inner) => this.value(inner, depth - 1);
    const call = () => this.call(({ result }) => result === type, depth);
    const list = Object.keys(ITEMS).find((each) => ITEMS[each] === type && each !== JSON);
    const makers = [read, read, read, call, call, call, literal];
    if (list)
      makers.push(
        () => `Last(${of(list)})`,
        () => this.withPlace(list, depth - 1, (place) => `Pop(${place})`),
        () => `(${of(list)})[${this.index(NUMBER, depth)}]`,
      );
    if (ITEMS[type] && type !== JSON)
      makers.push(
        () => `(${of(type)} + ${of(type)})`,
        () => `Reverse(${of(type)})`,
      );
    const slow = () => this.waits && `Slow(${of(NUMBER)})`;
    const special = {
      [NUMBER]: [
        slow,
        slow,
        () => `(${of(NUMBER)} ${this.pick(['+', '+', '-', 'Mod'])} ${of(NUMBER)})`,
        () => `Length(${of(this.pick([LIST, NODES, TABLE]))})`,
      ],
      Logical: [
        () => ((compared) => `(${of(compared)} ${this.pick(['=', '<>'])} ${of(compared)})`)(this.someType()),
        () => `(${of(NUMBER)} < ${of(NUMBER)})`,
        () => `(${of(type)} ${this.pick(['And', 'Or', 'And Not'])} ${of(type)})`,
      ],
      [LIST]: [
        () => `Sort(${of(LIST)})`,
        () => `Get(${of(TABLE)}, ${this.index('Text', depth)}, ${of(LIST)})`,
        () => `Items(${of(HEAP)})`,
      ],
      [GRID]: [
        () => `Sort(${of(GRID)}, ByLength)`,
        () => `Values(${of(TABLE)})`,
        () => `Repeat(${of(LIST)}, 2)`,
      ],
      [JSON]: [() => `MakeJson(${of(GRID)})`, () => `MakeJson([${of(JSON)}, ${of(GRID)}])`],
    };
    return this.any([...makers, ...(special[type] ?? [])], literal);
  }

  show() {
    return `Output ${
      this.variables
        .slice(-4)
        .map(({ name, type }) => (type === FLAGS ? `${name}[0]` : name))
        .join(', " ", ') || '0'
    };`;
  }

  /** `within` says where `Break`, `Continue` and `Return` may go. */
  block(depth, within, opening = () => '') {
    const outer = this.variables.length;
    const statements = [
      opening(),
      ...Array.from({ length: 1 + this.below(2) }, () => this.statement(depth, within)),
    ];
    if (this.variables.length > outer) statements.push(this.show());
    this.variables.length = outer;
    return statements.join('\n');
  }

  change() {
    const type = this.someType();
    const list = this.pick(Object.keys(ITEMS));
    const sum = this.pick([NUMBER, LIST]);
    const call = () => this.call(({ result }) => result !== 'Shape', 3)?.concat(';');
    return this.pick([
      call,
      call,
      call,
      () => this.withPlace(type, 2, (place) => `${place} := ${this.value(type, 2)};`),
      () => this.withPlace(NUMBER, 2, (place) => `${place} := ${this.value(NUMBER, 1)};`),
      () => this.withPlace('Logical', 2, (place) => `${place} := ${this.value('Logical', 1)};`),
      () =>
        this.withPlace(
          sum,
          0,
          (place) =>
            `${place} := ${place} + ${this.waits && sum === NUMBER ? 'Slow(1)' : this.value(sum, 2)};`,
        ),
      () => this.withPlace(list, 2, (place) => `Append(${place}, ${this.value(ITEMS[list], 2)});`),
      () => this.withPlace(LIST, 1, (place) => `Adders[0](${place}, ${this.value(NUMBER, 2)});`),
      () =>
        this.withPlace(
          TABLE,
          1,
          (place) => this.below(3) === 0 && `Delete(${place}, ${this.index('Text', 1)});`,
        ),
      () => this.withPlace(HEAP, 1, (place) => `Push(${place}, ${this.value(NUMBER, 2)});`),
      () =>
        this.call(({ result }) => result === 'Shape', 2)?.concat(
          ` => {0, 0} Rotate ${this.value(NUMBER, 1)};`,
        ),
    ])();
  }

  jump({ loop, result }) {
    const jumps = [
      'Throw "thrown";',
      this.below(4) === 0 && `Exit(${this.below(2)});`,
      loop && 'Continue;',
      loop === 'plain' && 'Break;',
    ];
    const jump = this.pick([...jumps, result && `Return ${this.value(result, 1)};`]);
    return jump && `If ${this.value('Logical', 1)} Then ${jump} EndIf;`;
  }

  returnBeforeFinally(type) {
    const start = this.value(type, 0);
    const name = this.declare(type);
    return `${type} ${name} = ${start}; Try Return ${name}; Finally ${this.spoil(this.variables.at(-1))} EndTry;`;
  }

  /** Changes a small part of a variable where it lies. */
  spoil(variable) {
    const all = this.variables;
    this.variables = [variable];
    const place = this.place(variable.type === JSON ? JSON : NUMBER, 0, true);
    this.variables = all;
    return place ? `${place.text} := ${10 + this.below(90)};` : '';
  }

  over(depth, within, parallel) {
    const type = this.pick([LIST, LIST, GRID, NODES, JSON]);
    const head = `Over ${this.value(type, 1)} As`;
    const tail = parallel ? `Parallel ${this.pick([2, 3, 'Infinity'])} Do` : 'Do';
    const inner = parallel ? { loop: 'Parallel' } : { ...within, loop: 'plain' };
    return `${this.block(depth, inner, () => `${head} ${this.declare(ITEMS[type], true)} ${tail}`)} EndOver;`;
  }

  statement(depth, within) {
    const change = () => this.change();
    const type = this.someType();
    const block = (inner = within, opening?) => this.block(depth - 1, inner, opening);
    const loop = { ...within, loop: 'plain' };
    const simple = [
      ...Array(6).fill(change),
      () => ((value) => `${type} ${this.declare(type)} = ${value};`)(this.value(type, 2)),
      () => `Output ${this.value(type, 2)}, ${this.value(this.someType(), 1)};`,
      () => this.waits && `Sleep(${this.below(3)});`,
      () => this.jump(within),
    ];
    const parallel = () => this.waits && this.over(depth - 1, within, true);
    const compound = [
      parallel,
      parallel,
      () => within.result && this.returnBeforeFinally(within.result),
      () => this.over(depth - 1, within, false),
      () => `If ${this.value('Logical', 2)} Then ${block()} Else ${block()} EndIf;`,
      () =>
        ((range) => `${block(loop, () => `For ${this.declare(NUMBER, true)} From ${range} Do`)} EndFor;`)(
          this.pick([`0 To ${this.index(NUMBER, 2)}`, '2 To 1 Step -1', '0.5 To 1 Step 0.5']),
        ),
      () => `While ${this.value('Logical', 1)} Do ${block({ result: within.result })} Break; EndWhile;`,
      () => `Try ${block()} Catch As e${depth} Output e${depth}; ${block()} EndTry;`,
      () => `Try ${block()} Finally ${block({})} EndTry;`,
    ];
    return this.any(depth > 0 ? [...simple, ...compound] : simple, () => this.show());
  }

  /** One missing item does not end the program. */
  body(within) {
    const last = this.routines.at(-1);
    const call = last?.result !== 'Shape' && this.call((routine) => routine === last, 1);
    return `Try ${call ? `Output ${call};` : ''} ${this.block(within.depth, within)} Catch As failed Output failed; EndTry; ${this.show()}`;
  }

  routine(types, waits) {
    const name = `F${this.routines.length}`;
    const result = this.pick([NUMBER, NUMBER, NUMBER, NUMBER, LIST, 'Shape', this.pick(types)]);
    const parameters = Array.from({ length: 1 + this.below(3) }, () => ({
      type: this.pick(types),
      passing: this.pick(['Ref', 'Ref', 'Ref', 'Ref', '', '', 'Const']),
    }));
    if (this.below(2) === 0)
      parameters.splice(1, 1, ...Array(2).fill({ type: this.pick(types), passing: 'Ref' }));
    const callable = this.routines;
    this.waits = waits && result !== 'Shape';
    this.routines = callable.filter((other) => this.waits || !other.waits);
    this.variables = [];
    const list = parameters
      .map(({ type, passing }) => `${passing} ${type} ${this.declare(type, passing === 'Const')}`)
      .join(', ');
    const opening = `${this.waits && this.below(2) === 0 ? 'Sleep(1);' : ''} Try ${this.spoil(this.pick(this.variables))} Catch; EndTry;`;
    const body = `${opening} ${this.body({ depth: this.below(2), result: result === 'Shape' ? undefined : result })}`;
    this.definitions[name] =
      result === 'Shape'
        ? `Shape ${name}(${list}) Begin ${body} End;`
        : `Function ${result} ${name}(${list}) Begin ${body} Return ${this.value(result, 1)}; End;`;
    this.definitions[`${name}s`] =
      `Type T${name} = ${result}(${list}); Const T${name}[] ${name}s = [${name}];`;
    this.routines = [...callable, { name, result, parameters, waits: this.waits }];
  }

  /** Its one or two variables hold all that its routines take. */
  program() {
    const whole = this.pick([LIST, GRID, GRID, TABLE, NODE, NODE, JSON]);
    const types = [whole, whole, ...TYPES.filter((type) => PATHS.get(whole + type).length > 0).slice(1)];
    const waits = this.below(2) === 0;
    for (let count = 1 + this.below(3); count > 0; count--) this.routine(types, waits && this.below(3) > 0);
    [this.variables, this.waits] = [[], waits];
    const declared = [whole, this.pick(TYPES)].map(
      (type) => `${type} ${this.declare(type)} = ${this.literal(type, 0)};`,
    );
    const within = { depth: 1, loop: waits && 'Parallel' };
    const body = this.body(within);
    const work = waits ? `Over [0, 1] As turn Parallel 2 Do ${body} EndOver;` : body;
    return `${declared.join(' ')} Try ${work} Catch As failed Output failed; EndTry; ${this.show()}`;
  }
}

/** It has only the definitions that it uses. */
export function writeProgram(seed) {
  const writer = new Writer(seed);
  const statements = writer.program();
  return Object.entries({ ...PRELUDE, ...writer.definitions }).reduceRight(
    (text, [name, definition]) => (text.includes(name) ? `${definition}\n${text}` : text),
    statements,
  );
}
