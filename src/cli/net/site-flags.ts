import { Flags } from '@oclif/core';
import { splitHeader } from '../../lib/net/internal.js';
import { UsageError } from '../errors.js';

export interface Pair {
  name: string;
  value: string;
}

const toPair = ([name, value]: [string, string]): Pair => ({ name, value });

function splitRoute(text: string): Pair {
  const at = text.indexOf('=');
  if (at < 1) throw new UsageError(`'${text}' is not written as PREFIX=URL`);
  return { name: text.slice(0, at).trim(), value: text.slice(at + 1).trim() };
}

export const siteFlags = {
  spa: Flags.boolean({ summary: 'Answer requests for pages that do not exist with the top index.html.' }),
  'clean-urls': Flags.boolean({ summary: 'Answer /about with about.html.' }),
  proxy: Flags.custom<Pair>({ parse: (text) => Promise.resolve(splitRoute(text)) })({
    summary:
      "Pass requests below PREFIX on to another server. A path in URL, even /, takes the prefix's place.",
    helpValue: 'PREFIX=URL',
    multiple: true,
  }),
  header: Flags.custom<Pair>({ parse: (text) => Promise.resolve(toPair(splitHeader(text))) })({
    char: 'H',
    summary: "Send this header with every response, as 'Name: value'.",
    helpValue: 'HEADER',
    multiple: true,
  }),
  cors: Flags.boolean({ summary: 'Let pages of any origin read the files.' }),
  hidden: Flags.boolean({ summary: 'Also serve and list names that start with a dot.' }),
};

export const accessFlags = {
  'allow-host': Flags.string({
    summary: 'On loopback, also answer requests for this name. .NAME includes those below it, and * is any.',
    helpValue: 'NAME',
    multiple: true,
  }),
  cert: Flags.string({
    summary: 'Speak HTTPS, with the certificate or chain in this PEM file.',
    helpValue: 'FILE',
  }),
  key: Flags.string({
    summary: "The certificate's private key, unless the file of --cert holds it too.",
    helpValue: 'FILE',
    dependsOn: ['cert'],
  }),
};

export function groupHeaders(pairs: readonly Pair[] = []): Record<string, string[]> {
  const headers = new Map<string, string[]>();
  for (const { name, value } of pairs) headers.set(name, [...(headers.get(name) ?? []), value]);
  return Object.fromEntries(headers);
}
