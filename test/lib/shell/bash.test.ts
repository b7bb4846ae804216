import { expect, test } from 'vitest';
import { needPeers } from '../../support/peers.js';
import { byPeer, interpret } from '../../support/shell.js';

const SHOW = `show() { printf '[%s]' "$@"; echo; }\n`;
const r = String.raw;

/** In these, `§` stands for the dollar before a brace. */
const SCRIPTS = {
  '[[ ]]': r`v='a b'; [[ $v == a* && ! -z $v && ( 1 -lt 2 || x ) ]]; echo $?; [[ $v == "a*" ]]; echo $?; [[ b > a && 1+1 -eq 2 && -v v ]]; echo $?`,
  '=~': r`[[ v1.22 =~ ^v([0-9]+)\.([[:digit:]]+)(-rc)?$ ]] && show "§{BASH_REMATCH[@]}"; [[ axb =~ a"."b ]]; echo $?; p='a|ab'; [[ ab =~ $p ]]; echo $BASH_REMATCH; p='('; [[ a =~ $p ]]; echo $?`,
  arrays: r`a=(x 'y z' [5]=w); a+=(v); a[1]+=!; show "§{a[@]}" "§{a[*]}" §{#a[@]} §{#a[1]} "§{!a[@]}" §{a[-1]} $a "§{a[@]:1:2}"; unset 'a[5]'; declare -p a; (a[0]=q); echo $a`,
  'empty arrays': r`set -u; a=(); show "§{a[@]}" x; show §{a[@]+"§{a[@]}"} y; show "§{a[@]:-}" "§{a[*]}"`,
  'associative arrays': r`declare -A m=([a b]=1); k=c; m[$k]=2; m[c]+=3; ((m[n]++)); show "§{m[a b]}" §{m[c]} §{#m[@]} §{m[n]}; [[ -v m[z] ]]; echo $?`,
  substrings: r`v=abcdéf; set -- 1 2 3; show §{v:0:3} §{v:4} §{v: -2} §{v:1:-1} §{v:1+1:$#} "§{v:9}" "§{@:2}" "§{@: -1}"`,
  replacements: r`v=a/b/a; a=(xa ya); show §{v/a/X} §{v//a/X} §{v/#a} §{v/%a/X} §{v//\//_} "§{v//[ab]/<&>}" "§{v/a/"&"}" §{v/*\//} "§{a[@]/a/b}"`,
  'case and indirection': r`v=aBc; n=v; pre1=1 pre2=2; show §{v^} §{v^^} §{v,,} §{!n} §{!pre@} §{v@Q}`,
  braces: r`v=x; show {a,b}{1,2} f{,.bak} {1..3} {08..10} {e..a..2} {a,{b,c}}$v {a} '{a,b}' {a,"b c"} {}`,
  arithmetic: r`((x = 2 ** 10, y = x++ + 1)); echo $? $x $y $((16#ff)) $[1+1]; ((0)); echo $?; e=1+2; echo $((e * 2)); let z=3*2; declare -i n=z+1; n+=1; echo $n; for ((i = 0; i < 3; i++)); do echo $i; done`,
  redirections: r`cat <<<"a $((1))"; { echo o; echo e >&2; } &>f; echo m &>>f; echo "$(<f)"; { echo e >&2; } |& cat; v='a b'; echo x >$v; echo $?`,
  'process substitution': r`cat <(echo a) <(/bin/echo b); while read -r l; do n=$l; done < <(echo c); echo $n`,
  "$'…'": r`show $'a\tb\x41\101\u00e9\'' $"c"`,
  'functions and source': r`function f-1 { local -a l=(1 2); declare d=1; echo §{l[1]} $FUNCNAME; }; f-1; echo "[$d]"; echo 'echo §{BASH_SOURCE[0]} $1' >lib; source lib arg; declare -F`,
  'local hides the value': r`v=1; f() { local v; echo "[§{v-unset}]"; }; f`,
  'case that falls through': r`case a in a) echo 1;& b) echo 2;;& a) echo 3;; *) echo 4;; esac`,
  'echo and printf': r`echo 'a\tb'; echo -e 'a\tb\x41'; echo -n -E 'c\n'; printf -v v '%03d' 7; printf '%q ' $v 'a b' '' $'\n'`,
  'read and mapfile': r`read -ra a <<<'x y  z'; read -r -d , b <<<'p q,r'; read -n 2 c <<<abc; read <<<' d '; mapfile -t m <<<$'1\n2'; show "§{a[@]}" "$b" $c "$REPLY" "§{m[@]}"`,
  PIPESTATUS: r`(exit 2) | true | (exit 3); show "§{PIPESTATUS[@]}"`,
  'set -e and ERR': r`trap 'echo err $?' ERR; false; f() { false; :; }; f; set -e; v=$(false; echo in); echo $v; [[ a == b ]]; echo no`,
  shopt: r`mkdir -p d/e; touch .h d/e/x.c; shopt -s nullglob; show no*; shopt -s dotglob globstar; show * **/*.c; shopt -q failglob; echo $?; shopt -s lastpipe; echo a | read v; echo $v`,
  'a failed expansion ends only its line':
    'echo $((1/0)); echo same\necho next $?\nreadonly r; export r=1; echo $?',
  pushd: r`mkdir a; pushd a >/dev/null; echo §{PWD##*/}; popd >/dev/null; ls; popd; echo $?`,
  time: r`{ time -p false; } 2>f; echo $?; cut -d ' ' -f 1 f`,
  $_: r`_=x; mkdir -p a/b && cd "$_" && echo §{PWD##*/}; f() { : in; }; f out; echo $_; v=1; echo "[$_]"; : p q; (echo $_)`,
  'SECONDS and RANDOM go on after an assignment': r`SECONDS=100; until ((SECONDS > 100 || ++n > 50)); do sleep 0.1; done; echo $((SECONDS > 100)); RANDOM=1; [[ $RANDOM$RANDOM$RANDOM == 111 ]]; echo $?`,
  'an ERR trap knows the command and its line': [
    r`set -u; trap 'echo "$LINENO $BASH_COMMAND"' ERR`,
    r`f() { echo §{BASH_LINENO[0]}; return 3; }`,
    'test a = "$0"',
    'f',
    'true | false',
    r`trap 'echo $LINENO $BASH_COMMAND | cat' ERR`,
    'false',
  ].join('\n'),
  'a tilde in an argument like an assignment': r`show P=~/a:~/b --p=~/a P="~" P=a~ P="x":~`,
  'parentheses that are no extended pattern': r`shopt -s extglob; v='f(a) b'; show "§{v#*"(a)"}"; [[ $v == *'(a)'* ]]; echo $?`,
  'wait for a process substitution': r`mapfile -t a < <(echo x; exit 3); wait $!; echo $? $a; jobs`,
  'wait -n': r`sleep 30 & s=$!; (exit 4) & wait -n; echo $?; kill $(jobs -p); wait $s; echo $?`,
};

test.for([
  'shopt -s extglob; echo "${v%%+( )}"',
  "shopt -s extglob; p='@(a|b)'; case a in $p) ;; esac",
  "p='@(a|b)'; [[ a == $p ]]",
  "set -e; declare -a a='(1 2)'",
])('%s ends the script, where it would be misread', async (text) => {
  const { status, stdout, stderr } = await interpret(`${text}\necho on`, { dialect: 'bash' });
  expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining('not supported')]);
});

test.for(Object.entries(SCRIPTS))('as in bash: %s', async ([, source], context) => {
  needPeers(context, 'bash');
  const text = SHOW + source.replaceAll('§', '$');
  expect(await interpret(text, { dialect: 'bash' })).toMatchObject(await byPeer('bash', text));
});
