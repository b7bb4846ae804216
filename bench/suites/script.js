import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const programs = fileURLToPath(new URL('../programs', import.meta.url));

/** A script of ten-line routines, each of which calls the one before it. */
function makeLongScript(lines) {
  const routines = Array.from(
    { length: Math.ceil(lines / 10) },
    (_, n) => `Type R${n} = { Number count, Text[] names };
Function Number F${n}(Number limit, Text name = "x")
  R${n} record = {${n}, [name]};
Begin
  For i From 1 To limit Do
    If i Mod 3 = 0 Then Append(record.names, ToText(i)); EndIf;
  EndFor;
  Return record.count + Length(record.names)${n > 0 ? ` + F${n - 1}(limit - 1)` : ''};
End;
`,
  );
  return `${routines.join('\n')}Program() Begin Output F0(1); End;\n`;
}

export default function* script({ dir, scale }) {
  // Each takes about a second in JavaScript.
  const sizes = {
    fibonacci: 40 + Math.round(Math.log(scale) / Math.log(1.618)),
    sieve: Math.ceil(150 * scale),
    nbody: Math.ceil(12_000_000 * scale),
  };
  for (const [name, size] of Object.entries(sizes)) {
    const path = `'${join(programs, name)}'`;
    const ours = `sundry run ${path}.grs --size ${size}`;
    yield {
      name: `Script, ${name} ÷ JavaScript`,
      ours,
      peer: `node ${path}.js ${size}`,
      target: 1.2,
      rounds: 11,
    };
    yield {
      name: `Script, ${name} ÷ CPython`,
      ours,
      peer: `python3 ${path}.py ${size}`,
      target: 0.2,
      rounds: 1,
    };
  }

  yield {
    name: 'A one-line script ÷ `node -e 0`',
    ours: "sundry run -e 'Output 1 + 2;'",
    peer: 'node -e 0',
    target: 2,
    quick: true,
    answer: 'cat',
    expect: '3',
  };

  const count = Math.ceil(300_000 * scale);
  const items = Array.from({ length: count }, (_, id) => ({
    id,
    name: `item ${id}`,
    price: id / 8,
    tags: ['new', `group ${id % 9}`],
  }));
  writeFileSync(join(dir, 'items.json'), JSON.stringify(items));
  for (const [type, title] of [
    ['Item[]', 'records'],
    ['Json', '`Json`'],
  ])
    yield {
      name: `\`FromJson\` and \`ToJson\`, ${count.toLocaleString('en')} items as ${title} ÷ JavaScript`,
      ours:
        "sundry run -e 'Type Item = { Number id, Text name, Number price, Text[] tags };' " +
        `-e '${type} items = FromJson(ReadText("items.json")); Output ToJson(items);'`,
      peer: `node -p 'JSON.stringify(JSON.parse(fs.readFileSync("items.json", "utf8")))'`,
      answer: 'sha256sum',
    };

  const lines = Math.ceil(100_000 * scale);
  writeFileSync(join(dir, 'long.grs'), makeLongScript(lines));
  writeFileSync(join(dir, 'tenth.grs'), makeLongScript(lines / 10));
  yield {
    name: `Checking ${lines.toLocaleString('en')} lines ÷ a tenth of them`,
    ours: 'sundry run --check long.grs',
    peer: 'sundry run --check tenth.grs',
    target: 10,
  };
}
