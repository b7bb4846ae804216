import { JSON_TYPE, type Type } from '../check/types.js';
import { toJson } from '../runtime/json/convert.js';
import type { Json } from '../runtime/json/value.js';
import { BatchStream } from '../runtime/stream.js';
import { defineGroup } from './entry.js';

type Variables = Map<string, string>;

export const CSV = defineGroup(() => import('../data/csv.js'), {
  title: 'CSV',
  intro:
    'A row is a record or a map, whose names are in a header, or an array of cells. Unless `separator` is given, ' +
    'the header tells whether it is a comma, a semicolon or a tab. [Data in scripts](script-data.md#csv) has the rules.',
  routines: [
    {
      signature: 'Json[] ParseCsv(Text csv, Text separator = "")',
      doc: 'Each row after the first as an object of texts, for `row["name"]`.',
      effects: [],
      make:
        ({ readCsv }, run) =>
        (text: string, separator: string) =>
          readCsv(JSON_TYPE, text, separator, run),
    },
    {
      signature: 'Data[] FromCsv(Text csv, Text separator = "")',
      doc: 'Reads the rows as the type that the result is assigned to.',
      effects: [],
      typed: true,
      make:
        ({ readCsv }, run) =>
        (type: Type, text: string, separator: string) =>
          readCsv(type, text, separator, run),
    },
    {
      signature: 'Stream Of Data CsvRows(Text path, Text separator = "")',
      doc: 'The same for a file of any size.',
      effects: ['read'],
      typed: true,
      make:
        ({ readCsvFile }, run) =>
        (type: Type, path: string, separator: string) =>
          new BatchStream(readCsvFile(type, path, separator, run)),
    },
    {
      signature: 'Text ToCsv(Data[] rows, Text separator = ",", Logical header = True)',
      doc: 'Each row ends with an LF.',
      effects: [],
      typed: true,
      make:
        ({ writeCsv }, run) =>
        (type: Type, rows: unknown[], separator: string, header: boolean) =>
          writeCsv(
            type,
            rows.map((row): Json => toJson(type, row, run)),
            separator,
            header,
          ),
    },
  ],
});

export const YAML = defineGroup(() => import('../data/yaml.js'), {
  title: 'YAML',
  intro: 'Version 1.2, with aliases and `<<`. [Data in scripts](script-data.md#yaml) has the rules.',
  routines: [
    {
      signature: 'Json ParseYaml(Text yaml)',
      doc: 'One document of any shape.',
      effects: [],
      make:
        ({ readYaml }, run) =>
        (text: string) =>
          readYaml(JSON_TYPE, text, '', run),
    },
    {
      signature: 'Data FromYaml(Text yaml, Text path = "")',
      doc: 'Reads one document as `FromJson` would. Where a `Text` is wanted, `1.10` or `true` is that text.',
      effects: [],
      typed: true,
      make:
        ({ readYaml }, run) =>
        (type: Type, text: string, path: string) =>
          readYaml(type, text, path, run),
    },
    {
      signature: 'Text UpdateYaml(Text original, Json value)',
      doc: 'The original document, changed to hold the value. Its comments stay.',
      effects: [],
      make: (yaml) => yaml.updateYaml,
    },
    {
      signature: 'Text[] YamlDocuments(Text yaml)',
      doc: 'The text of each document that `---` lines set apart.',
      effects: [],
      make:
        ({ splitYaml }, run) =>
        (text: string) =>
          splitYaml(text, run),
    },
    {
      signature: 'Text ToYaml(Data value)',
      doc: 'What `ToJson` would write, in block style.',
      effects: [],
      typed: true,
      make:
        ({ writeYaml }, run) =>
        (type: Type, value: unknown) =>
          writeYaml(toJson(type, value, run)),
    },
  ],
});

export const DOTENV = defineGroup(() => import('../../process/index.js'), {
  title: 'Dotenv files',
  intro: 'The rules are [those of `sundry exec`](programs.md#env-files).',
  routines: [
    {
      signature: 'Map Of Text ParseDotenv(Text text, Map Of Text env = {}, Logical expand = True)',
      doc: "The variables of a `.env` file. A `${NAME}` is one of the text's own, or else one of `env`.",
      effects: [],
      make:
        ({ parseDotenv }) =>
        (text: string, env: Variables, expand: boolean) =>
          new Map(
            Object.entries(parseDotenv(text, { env: Object.fromEntries(env), override: true, expand })),
          ),
    },
    {
      signature: 'Text ToDotenv(Map Of Text variables)',
      doc: 'Quotes each value so that it is read back as it is.',
      effects: [],
      make:
        ({ formatDotenv }) =>
        (variables: Variables) =>
          formatDotenv(Object.fromEntries(variables)),
    },
  ],
});
