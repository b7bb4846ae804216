/**
 * Stands for a module that is loaded when one of its names is first read. The proxy is only a prototype: each name
 * is then copied in front of it, so that later reads are plain ones.
 */
export function lazyModule(load: () => object): object {
  let module: object | undefined;
  const fetchName = (_: object, name: string | symbol): unknown => {
    const value: unknown = Reflect.get((module ??= load()), name);
    Object.defineProperty(names, name, { value });
    return value;
  };
  const names = Object.create(new Proxy({}, { get: fetchName })) as object;
  // V8 keeps a prototype's properties fast however many are added, and those of other objects only for a few.
  return Object.create(names) as object;
}
