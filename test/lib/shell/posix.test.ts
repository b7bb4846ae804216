import { expect, test } from 'vitest';
import { needPeers } from '../../support/peers.js';
import { byPeer, interpret } from '../../support/shell.js';

const SHOW = `show() { printf '[%s]' "$@"; echo; }\n`;
const r = String.raw;

/** In these, `§` stands for the dollar before a brace, and `´` for a backquote. */
const SCRIPTS = {
  quotes: r`show 'a  b' "c  $1 \$ \x" d\ e '' "" a''b $ "$" \#x a#b # gone`,
  'joined lines': 'ec\\\nho a\\\nb "c\\\nd" $\\\n? \'e\\\nf\'; i\\\nf true; then echo y; f\\\ni',
  'field splitting': r`v=' a  b:c::d: '; show $v; IFS=:; show $v x$v; IFS=' :'; show $v; IFS=; show $v; unset IFS; show $v`,
  'positional parameters': r`set -- 'a b' '' c; show "$@"; show $@; show "$*"; show "x$@y"; IFS=-; show "$*" $#; set --; show "$@" "$*"`,
  'ten and more parameters': r`set -- 1 2 3 4 5 6 7 8 9 t; show $10 §{10} §{#} §{#1}; shift 9; show "$@"`,
  defaults: r`e=; show §{u-a b} "§{u-a b}" §{e-x} §{e:-y} §{e+z} §{e:+w} §{n=set} $n "§{u-'q'}" §{u-'q r'} "§{u-"s  t"}"`,
  'a required variable': r`(: §{u?gone}) 2>/dev/null; echo $?; : §{u:?}; echo not reached`,
  'an error goes where stderr leads at the time': r`(: §{u?why}) 2>&1 | grep -c why; f() { : $((1/0)); }; (f 2>e); grep -c . e`,
  'set -u': r`set -u; show "$@" §{u-}; echo $u; echo not reached`,
  trimming: r`p=/a/b.tar.gz; s='*'; show §{p#*/} §{p##*/} §{p%.*} §{p%%.*} §{p#$s} §{p##$s} §{p##"$s"} "§{p%'.gz'}" §{p#/[!b]}`,
  tildes: r`a=~:~/x:y~; show ~ ~/a "~" \~ a~ ~no-such-user $a; export b=~/z; show $b §{u-~}`,
  globs: r`mkdir d; touch b a .h d/x 'e f' '*'; show * .h* */ */x [ab] [!a] no* "*" d/../a*; p='[a-b]'; show $p "$p"; set -f; show *`,
  arithmetic: r`x=5; show $((1+2*3)) $((x<<2|1)) $((-7/2)) $((-7%3)) $((x+=2)) $((x>6?010:0x10)) $((0&&(x=1))) $x $((~0)) $((- -1)) $((u))`,
  '64 bits': r`show $((9223372036854775807+1)) $((9007199254740993*3)) $((1<<62)) $((4294967296*4294967296)); [ 9007199254740993 -gt 9007199254740992 ]`,
  'bad arithmetic': r`(: $((1/0))) 2>&-; echo $?; (: $((1 +))) 2>&-; echo $?; x=abc; : $((x)); echo no`,
  'command substitution': r`show "$(echo a; echo; echo)" $(echo b c) ´echo \´echo d\´´ "$(case x in x) echo e;; esac)"; v=$(exit 3); echo $?`,
  'bytes that are not UTF-8': r`v=$(printf 'a\377\303'); echo "$v" >"$v"; cat a*; printf '%s\n' "$v" | { read -r w; /bin/echo "$w"; }; V=$v printenv V`,
  'here-documents':
    'v=1; cat <<A; cat <<-"B" | cat\n$v \\$ \\" $(echo x) \\\njoined\nA\n\t$v\n\tB\nf() { cat; } <<C\n$1\nC\nf 2; f 3',
  redirections: r`echo a >f; echo b >>f; cat <f; { echo o; echo e >&2; } 2>&1 >/dev/null | cat; exec 3>g 4<f; echo c >&3; read x <&4; cat - g <&4; exec 3>&-; echo d >&3; echo $?`,
  'a closed stream is closed for a program': r`cat <&- 2>/dev/null; echo $?; /bin/echo a >&- 2>/dev/null; echo $?`,
  noclobber: r`set -C; echo a >f; echo b >f; echo $?; echo c >|f; echo >/dev/null; cat f`,
  'a failed redirection': r`echo a <none; echo $?; { echo b; } >no/f; echo $?; : <none; echo not reached`,
  'descriptors reach programs': r`echo a >f; sh -c 'cat <&7; echo b >&8' 7<f 8>&1`,
  'stdin goes on from command to command': r`printf '1\n2\n3\n4\n' >f; g() { read a; sh -c 'read b; echo $b'; read c; cat; echo $a $c; }; g <f; cat f | g; printf '1\n2\n3\n4\n' | g`,
  'a loop keeps the input that its programs leave': r`printf 'a\nb\nc\n' | while read x; do /bin/echo $x; done`,
  'output keeps its order': r`{ echo 1; /bin/echo 2; echo 3; /bin/echo 4; } | cat; echo "$(echo 5; /bin/echo 6; echo 7)"`,
  'more than a pipe holds':
    r`v=$(seq 100000); echo "$v" | cat | { read a; wc -l; }; cat <<E | wc -c` + '\n$v\nE',
  'a reader that leaves': r`while :; do echo y; done | { read a; echo $a; }; yes | { read a; echo $a; }; { (while echo y; do :; done); echo $? >s; } | :; cat s`,
  FIFOs: r`mkfifo p; echo a >p & read x <p; echo $x; { read y; echo $y; } <p & echo b >p; wait`,
  subshells: r`x=1; mkdir d; (x=2; cd d; f() { :; }; set -f; umask 077; exit 300); echo $? $x $-; ls; x=3 | :; echo $x`,
  loops: r`for i in 1 2 3; do for j in a b; do [ $i = 2 ] && continue 2; [ $i = 3 ] && break 9; echo $i$j; done; done; set -- p q; for k do echo $k; done; until break; do :; done; while false; do :; done`,
  case: r`for v in a.c 'x y' '*' '' -; do case $v in (*.[ch]) echo 1;; "x y"|z) echo 2;; \*) echo 3;; '') ;; [a"-"c]) echo 4; esac; done`,
  functions: r`f() { local v=2 w; g; return 4; }; g() { echo $v $w $#; v=3; }; v=1 w=5; f a; echo $? $v; h() echo simple; h; unset -f h; h 2>&-`,
  recursion: r`f() { [ $1 -gt 0 ] && f $(($1 - 1)) || echo bottom; }; f 900`,
  'assignments before commands': r`a=1 b=$a printenv b; echo "[$a]"; f() { printenv c; }; c=2 f; echo "[$c]"; d=3 :; echo $d; v='x  y'; export e=$v; printenv e`,
  readonly: r`readonly r=1; (r=2) 2>&-; echo $?; (unset r) 2>&-; echo $?; readonly -p; export r=3; echo not reached`,
  'set -e': r`set -e; false || :; ! true; false && :; if false; then :; fi; f() { false; echo in; }; f && :; false | true; (false; echo no) || :; x=$(false); echo not reached`,
  'eval and dot': r`echo 'v=$1; return 3; echo no' >lib; set -- a; . ./lib; echo $? $v; eval 'w=1' '; echo $w'; command eval 'if' 2>&-; echo $?; eval 'if'; echo no`,
  aliases:
    "alias e='echo ' w=word loop='for i in 1 2; do' ls='ls -d'\ne w w; loop e $i; done; ls .; alias w; unalias w\ne w",
  traps: r`trap 'echo exit $?' EXIT; trap 'echo usr; false' USR1; kill -USR1 $$; echo $?; (trap 'echo sub' 0; :); trap '' INT; trap; exit 3`,
  'exit and return in a trap': r`trap 'true; return' USR1; f() { kill -USR1 $$; echo no; }; f; trap 'true; exit' EXIT; exit 4`,
  jobs: r`(exit 3) & a=$!; sleep 30 & b=$!; while :; do :; done & c=$!; kill $b $c; wait $a; echo $?; wait $b; echo $?; wait $c; echo $?; wait 1; echo $?`,
  'a trap ends a wait': r`trap 'echo got' USR1; sleep 30 & s=$!; (sleep 0.2; kill -USR1 $$) & wait $s; echo $?; kill $s`,
  "a job's number is its program's": r`sh -c 'echo $$ >pid' & wait; [ $! = $(cat pid) ]`,
  'a job that holds no output is not waited for': r`p=$(sleep 30 >/dev/null 2>&1 & echo $!); kill $p`,
  read: r`printf ' a  b c \nx\\ y\\\nz w\np:q::\nlast' | { read a b; show "$a" "$b"; read a b; show "$a" "$b"; IFS=: read -r a b; show "$a" "$b"; read a; show $? "$a"; }`,
  getopts: r`set -- -ab1 -c -b 2 -x -- -a; while getopts ab:c o 2>&-; do echo $o $OPTARG $OPTIND; done; echo $OPTIND; OPTIND=1; getopts :b: o -b; echo $o $OPTARG`,
  echo: r`echo -n a; echo 'b\tc\0101\\' -n; echo -e x; echo 'stop\cped'; echo`,
  printf: r`printf '%5s|%-3s|%.1s|%c|%b|%%\n' a b cd ef 'g\n'; printf '%d %03d %+d %x %#o %u %d\n' 1 -2 3 255 8 -1 "'A"; printf '%s,' 1 2 3; printf '%*d\n' 4 2; printf %d 1x; echo $?`,
  'printf of fractions': r`printf '%f %.0f %.0f %.2f %e %g %g %G %8.3f|%-8.1e|%08.2f\n' 1.5 0.5 2.5 1.005 12345.678 0.0001 1234567 1e-10 3.14159 99.9 -1.5`,
  test: r`touch f; ln -s f l; for t in '-f f' '-d f' '-h l' '-s f' 'f -ef l' '! -e no' 'a = a -a ( b != c -o x )' '1 -lt 2' 'a -lt 2' '-n' '! = !' ''; do [ $t ] 2>&-; printf $?; done`,
  cd: r`mkdir -p a/b; ln -s a/b l; t=$PWD; cd l; echo §{PWD#$t}; cd ..; echo "[§{PWD#$t}]"; cd -P l; echo §{PWD#$t} "[§{OLDPWD#$t}]"; cd none; echo $?; CDPATH=$t; cd a >/dev/null; ls`,
  umask: r`umask 027; umask; umask -S; : >a; touch b; umask g-r,o+r; umask; umask 0; : >c; stat -c %a a b c`,
  ulimit: r`(ulimit -n 50; ulimit -n; sh -c 'ulimit -n'); [ $(ulimit -n) != 50 ]`,
  'command and type': r`f() { :; }; command -v f cd; command -v cd; command -v if; command -v no; echo $?; type f cd; cd() { echo no; }; command cd .; command f 2>&-`,
  hash: r`mkdir a b; PATH=a:b:$PATH; echo 'echo b' >b/x; chmod +x b/x; x; echo 'echo a' >a/x; chmod +x a/x; x; hash -r; x; hash; rm a/x; PATH=$PATH; x`,
  'what cannot be run': r`touch f; mkdir d; for c in ./f ./d ./none none ''; do "$c" 2>&-; echo $?; done`,
  exec: r`trap 'echo no' EXIT; exec sh -c 'echo last; exit 5'; echo no`,
  'ignored signals reach programs': r`trap '' TERM; sh -c 'kill $$; echo alive'`,
  'set -x': r`exec 2>&1; PS4='$v> '; v=1; set -x; w=2 echo a 'b c' 2>/dev/null`,
  'a second wait gives the status again': r`(exit 3) & p=$!; wait $p; wait $p; echo $?; (exit 4) & p=$!; wait; wait $p; echo $?`,
};

test.for(Object.entries(SCRIPTS))('as in dash: %s', async ([, source], context) => {
  needPeers(context, 'dash');
  const text = SHOW + source.replaceAll('§', '$').replaceAll('´', '`');
  expect(await interpret(text)).toMatchObject(await byPeer('dash', text));
});

test('pipefail gives the last failure', async () => {
  const { stdout } = await interpret(
    '(exit 2) | (exit 3) | :; echo $?; set -o pipefail; (exit 2) | (exit 3) | :; echo $?',
  );
  expect(stdout).toBe('0\n3\n');
});

test('text is counted in characters, and in bytes under LC_ALL=C', async () => {
  const { stdout } = await interpret('v=é😀x; echo ${#v} ${v#??}; LC_ALL=C; echo ${#v}');
  expect(stdout).toBe('3 x\n7\n');
});

test('a pattern with many stars takes no long time', async () => {
  const text = `v=${'a'.repeat(300)}; p='${'*a'.repeat(20)}*b'; case $v in $p) echo no;; esac; w=\${v##$p}\${v%$p}; echo \${#w}`;
  expect((await interpret(text)).stdout).toBe('600\n');
});

test('an abort reaches traps, programs and jobs, and resolves when all have gone', async () => {
  const controller = new AbortController();
  let output = '';
  const write = async (chunk) => void ((output += Buffer.from(chunk)), controller.abort('SIGTERM'));
  const text = `trap 'echo trapped; exit 9' TERM; while :; do :; done & sleep 60 & echo $!; wait`;
  const { status } = await interpret(text, { stdout: { write }, signal: controller.signal });
  expect([status, output]).toEqual([9, expect.stringMatching(/^\d+\ntrapped\n$/)]);
  expect(() => process.kill(parseInt(output), 0)).toThrow(/ESRCH/);
});

test('a script that ignores an abort is killed after the grace time', async () => {
  const controller = new AbortController();
  const stdout = { write: async () => controller.abort() };
  const { status } = await interpret(`trap '' TERM; echo; while :; do :; done`, {
    stdout,
    signal: controller.signal,
    grace: 20,
  });
  expect(status).toBe(137);
});
