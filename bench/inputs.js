import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A command that writes `mebibytes` of repeatable bytes that do not compress. */
export function largeFileCommand(path, mebibytes) {
  return `head -c ${Math.round(mebibytes)}M /dev/zero | openssl enc -aes-128-ctr -K ${'0'.repeat(32)} -iv ${'0'.repeat(32)} > ${path}`;
}

/** Writes `count` text files of 0.1 to 8 kB, a hundred to a folder, two folders deep. */
export function writeSmallFiles(folder, count) {
  let state = 1;
  const random = (below) => (state = (state * 48271) % 2147483647) % below;
  const words = Array.from({ length: 4000 }, () =>
    random(2 ** 30)
      .toString(36)
      .slice(random(4)),
  );
  for (let index = 0; index < count; index++) {
    const parent = join(folder, `d${Math.floor(index / 2500)}`, `d${Math.floor(index / 100)}`);
    if (index % 100 === 0) mkdirSync(parent, { recursive: true });
    const text = Array.from(
      { length: 20 + random(1400) },
      () => words[random(1 + random(words.length))],
    ).join(' ');
    writeFileSync(join(parent, `f${index}.txt`), text);
  }
}
