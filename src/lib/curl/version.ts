import { native, type Pointer } from './native.js';

export interface CurlVersion {
  /** Such as `'8.5.0'`. */
  version: string;
  /** The URL schemes that this build of libcurl speaks, in lower case. */
  protocols: string[];
  /** The TLS library and its version, if there is one. */
  tls: string | undefined;
}

/** Describes the system's libcurl. Throws `UnsupportedError`, with what to install, if it cannot be loaded. */
export function curlVersion(): CurlVersion {
  const curl = native();
  const { koffi } = curl;
  const layout = koffi.struct({
    age: 'int',
    version: 'str',
    number: 'uint',
    host: 'str',
    features: 'int',
    tls: 'str',
    tlsNumber: 'long',
    zlib: 'str',
    protocols: 'void *',
  });
  const info = koffi.decode(curl.version_info(0), layout) as {
    version: string;
    tls: string | null;
    protocols: Pointer;
  };
  const protocols: string[] = [];
  for (;;) {
    const name = koffi.decode(info.protocols, protocols.length * koffi.sizeof('void *'), 'str') as
      string | null;
    if (name === null) return { version: info.version, protocols, tls: info.tls ?? undefined };
    protocols.push(name);
  }
}
