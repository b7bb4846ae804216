import fc from 'fast-check';

const of = fc.constantFrom;
const joined = (separator, part, maxLength, minLength = 1) =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(separator));
/** A template whose values are arbitraries. */
const form = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const name = of('a', 'b', 'e', 'u');
const parameter = of('a', 'b', 'e', 'u', '1', '2', '#', '?');
const plain = of('x', 'y1', '-', ':', '*', '?', '[a-x]', 'f*', 'd/', '\\ ', '\\*', '\\"', '=');

/** Scripts of built-ins alone, which always end, and whose output does not depend on timing. */
export const { script } = fc.letrec((tie) => {
  const nested = (base, ...others) =>
    fc.oneof({ maxDepth: 4, depthIdentifier: 'script', depthSize: 'medium' }, base, ...others);
  const [word, sum, command, list] = ['word', 'sum', 'command', 'list'].map(tie);
  return {
    sum: nested(
      of('0', '1', '7', '-3', '010', '0x1f', 'n', '$n', '4611686018427387904'),
      form`${sum} ${of('+', '-', '*', '&', '|', '^', '<', '>=', '==', '&&', '||')} ${sum}`,
      form`(${sum}) ${of('/', '%', '<<', '>>')} ${of('1', '3', '5')}`,
      form`${of('!', '~', '-')}(${sum})`,
      form`(${sum} ? ${sum} : ${sum})`,
      form`(n ${of('=', '+=', '*=')} ${of('2', '-1')})`,
    ),
    expansion: nested(
      form`\${${parameter}}`,
      of('$@', '$*'),
      form`\${#${name}}`,
      form`\${${name}${of('-', ':-', '+', ':+', '=', ':=')}${tie('operand')}}`,
      form`\${${name}${of('#', '##', '%', '%%')}${joined('', fc.oneof(plain, of('$b', '"$b"', "'*'")), 3)}}`,
      form`$((${sum}))`,
      form`$( ${list})`,
    ),
    operand: joined('', fc.oneof(plain, of(' ', '$a', '"$a"', '"p q"', '$e')), 3, 0),
    word: joined(
      '',
      fc.oneof(
        plain,
        of("'p  q'", "''", '""', "'$a*'"),
        tie('expansion'),
        form`"${joined('', fc.oneof(of('x', ' ', '*', '\\$', '\\x', "'"), tie('expansion')), 3)}"`,
      ),
      3,
    ),
    command: nested(
      form`show ${joined(' ', word, 3)}`,
      form`${name}=${word}`,
      of(
        'true',
        'false',
        'show $?',
        'unset a',
        'IFS=:',
        "IFS=' :'",
        'IFS=',
        'unset IFS',
        'set -f',
        'set -e',
        'set -u',
        'exit 3',
        'f',
      ),
      form`set -- ${joined(' ', word, 3)}`,
      form`[ "${tie('expansion')}" ${of('=', '!=')} "$a" ]`,
      form`${command} ${of('&&', '||')} ${command}`,
      form`{ ! { ${list}; }; }`,
      form`( ${list})`,
      form`if ${list}; then ${list}; else ${list}; fi`,
      form`for b in ${joined(' ', word, 2)}; do ${command}; ${of(':', 'break', 'continue', 'break 2')}; ${command}; done`,
      form`case ${word} in (${word}) ${list};; (*x*|'') ${list};; esac`,
      form`{ g() { local a="$1"; ${list}; return ${of('', '2')}; }; g ${word}; }`,
      form`{ ${list}; } | while read ${of('', '-r')} a b; do show "$a" "$b"; done`,
    ),
    list: joined('; ', command, 3),
    script: form`show() { printf '<%s>' "$@"; echo; }; f() { show "$a"; false; show after; }
a='x y:z' b='*x' e= n=2; set -- 'p q' r
${joined('\n', command, 5)}
show "$?" "$a" "$b" "$e" "$n"`,
  };
});
