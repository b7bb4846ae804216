const ENTRIES = 500;

/** Keeps what a loop would otherwise compile in each round. */
export function remembering<T>(compile: (text: string) => T): (text: string) => T {
  const cache = new Map<string, T>();
  return (text) => {
    let compiled = cache.get(text);
    if (compiled === undefined) {
      if (cache.size >= ENTRIES) cache.clear();
      cache.set(text, (compiled = compile(text)));
    }
    return compiled;
  };
}
