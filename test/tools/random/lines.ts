import { NAMES } from './trees.js';

const MODES = ['644', '700', '+x', 'u+w,go-r', 'a=rX', 'g=u', '+t', 'g+s', '0755', 'o=', '=r', '-w'];
const FIND_TESTS = [
  ...['-name a', '-name *.txt', '-iname g', '-name [a-c]', '-path */b/*', '-lname ?', '-regex .*/[ab]'],
  ...[
    '-type f',
    '-type d',
    '-type l',
    '-type f,l',
    '-xtype l',
    '-xtype f',
    '-empty',
    '-size 0',
    '-size -2',
    '-size +1k',
  ],
  ...[
    '-perm 644',
    '-perm -u+x',
    '-perm /022',
    '-links +1',
    '-writable',
    '-executable',
    '-mtime +1',
    '-true',
    '-false',
  ],
];
const FIND_ACTIONS = [
  '-print',
  '-print0',
  '-prune',
  '-delete',
  '-printf %p:%P:%f:%h:%y:%d\\n',
  '-exec echo {} ;',
];

/** The makers of each tool's words, for one tree. */
function makers({ below, pick, oneIn, some }, tree) {
  const existing = (kind) => pick(tree.filter((entry) => !kind || entry.kind === kind)).path;
  const spell = (path) =>
    oneIn(4) ? pick([`${path}/`, `${path}/`, `./${path}`, `${path}/.`, `${path}/../${pick(NAMES)}`]) : path;
  const fresh = () =>
    pick(['new', 'new', 'new/sub', `${existing()}/new`, `${existing('folder')}/${pick(NAMES)}`]);
  const path = () => spell(oneIn(8) ? fresh() : existing());
  const target = () => pick([path, () => spell(fresh()), () => spell(existing('folder')), () => '.'])();
  const many = (make, most = 3) => Array.from({ length: 1 + below(most) }, make);
  const transfer = () =>
    oneIn(8) ? ['-t', target(), ...many(path)] : [...(oneIn(3) ? many(path) : [path()]), target()];
  const test = () => [
    ...(oneIn(5) ? ['!'] : []),
    ...(oneIn(8) ? [pick(['-newer', '-samefile']), existing()] : pick(FIND_TESTS).split(' ')),
  ];
  const tests = () => (oneIn(4) ? ['(', ...test(), '-o', ...test(), ')'] : test());
  return {
    cp: () => [
      ...some(
        [
          '-r',
          '-r',
          '-r',
          '-a',
          '-p',
          '-f',
          '-n',
          '-u',
          '-L',
          '-H',
          '-P',
          '-d',
          '-T',
          '-l',
          '-v',
          '--parents',
          '--remove-destination',
        ],
        3,
      ),
      ...transfer(),
    ],
    mv: () => [...some(['-f', '-n', '-u', '-T', '-v'], 2), ...transfer()],
    ln: () => [...some(['-s', '-s', '-sf', '-sf', '-f', '-n', '-sr', '-T', '-v'], 3), ...transfer()],
    rm: () => [...some(['-r', '-r', '-rf', '-f', '-d', '-v'], 2), ...many(path)],
    install: () => [
      ...some(['-D', '-p', '-v', '-T', '-m 640', '-m u=rx'], 2),
      ...(oneIn(4) ? ['-d', ...many(target, 2)] : transfer()),
    ],
    mkdir: () => [...some(['-p', '-p', '-v', `-m ${pick(MODES)}`], 3), ...many(target, 2)],
    rmdir: () => [
      ...some(['-p', '-v', '--ignore-fail-on-non-empty'], 2),
      ...many(() => spell(existing(oneIn(4) ? undefined : 'folder')), 2),
    ],
    touch: () => [
      ...some(['-c', '-h', '-a', '-m'], 2),
      ...pick([[], ['-d', '@1200000000'], ['-r', path()]]),
      ...many(target, 2),
    ],
    chmod: () => [
      ...some(['-R', '-v', '-c'], 2),
      ...(oneIn(8) ? [`--reference=${path()}`] : [pick(MODES)]),
      ...many(path, 2),
    ],
    ls: () => [...some(['-a', '-A', '-d', '-R', '-F', '-p', '-r', '-1'], 3), ...(oneIn(5) ? [] : many(path))],
    cat: () => [...some(['-n'], 1), ...many(path)],
    readlink: () => [...some(['-f', '-e', '-m', '-z'], 1), ...many(path, 2)],
    realpath: () => [
      ...some(['-e', '-m', '-s', `--relative-to=${existing().split(' ')[0]}`], 2),
      ...many(path, 2),
    ],
    find: () => [
      ...some(['-L', '-H'], 1),
      ...(oneIn(2) ? ['.'] : many(path, 2)),
      ...some(['-maxdepth 1', '-mindepth 1', '-depth'], 1),
      ...many(tests, 2).flat(),
      ...some(FIND_ACTIONS, 1),
      ...(oneIn(4) ? ['-o', ...test(), '-print'] : []),
    ],
  };
}

/** A tool's name and its arguments. Those that change most come up most often. */
export function randomLine(random, tree) {
  const all = makers(random, tree);
  const tool = random.pick([...Object.keys(all), 'cp', 'cp', 'cp', 'mv', 'ln', 'rm', 'find', 'find']);
  return [tool, ...all[tool]()];
}
