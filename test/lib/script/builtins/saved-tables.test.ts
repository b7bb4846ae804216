import { expect, test } from 'vitest';
import { tempDir } from '../../../support/files.js';
import { attempt, outcome } from '../support.js';

const ROW = 'Type Row = { Text item, Number price };';
const read = (text, type = 'Row[]') =>
  `${ROW} ${type} rows = FromCsv(${JSON.stringify(text)}); Output ToJson(rows);`;
const streamed = (text) => {
  const dir = tempDir({ t: text });
  return `${ROW} Stream Of Row rows = CsvRows("${dir}/t"); Row[] all;
    Over rows As row Do Append(all, row); EndOver; Output ToJson(all);`;
};

test.for([
  ['Stock, March\n\nitem,price\ntea,4.5\n', [4.5]],
  ['Stock, March\nexported 2024-03-01;;\n;\nItem;Price\ntea;4,5\n', [4.5]],
  ['"Stock; all, of it",\r\n,\r\nitem,price\r\ntea,4.5\r\n', [4.5]],
  ['Stock\nitem\tprice\ntea\t4.5\n', [4.5]],
  ['price, item\n4.5, tea\n2, "tea"\n3,tea', [4.5, 2, 3]],
  ['item; price\ntea; -0,25\ntea; 1,5E+03', [-0.25, 1500]],
  [
    'item;price\ntea;1,500\ntea;1.500\ntea;2,5\ntea;1.234.567,5\ntea;1 234,5',
    [1.5, 1500, 2.5, 1234567.5, 1234.5],
  ],
  ['item;price\ntea;1,500\ntea;1.500\ntea;1,234.5', [1500, 1.5, 1234.5]],
  ['item;price\ntea;1.500', [1.5]],
])('%j is read', async ([text, prices]) => {
  const expected = JSON.stringify(prices.map((price) => ({ item: 'tea', price })));
  expect(await outcome(read(text))).toBe(expected);
  expect(await outcome(streamed(text))).toBe(expected);
});

test.for([
  ['item;price\ntea;1,500', /'1,500' may be 1.500 or 1500, and no other number shows which/],
  ['item;price\na;1.500\nb;1,5\nc;1.5', /row 2.*both decimal points and decimal commas/],
  ['item,price\ntea,"1,5"', /'1,5' is not a number/],
  ['item;price\ntea;1,2,3', /'1,2,3' is not a number/],
  ['coffee,3\nitem,price\ntea,4.5', /header in row 2, but row 1 looks like data/],
  ['name,town\nAl,Ely\nitem,price\ntea,4.5', /header in row 3, but row 1 looks like data/],
  ['Stock\nitem,cost\ntea,4.5', /has no column/],
])('%j is refused with its cause', async ([text, message]) => {
  expect(await outcome(read(text))).toMatch(message);
});

test('a decimal comma far into a stream does not leave an earlier number misread', async () => {
  const text = `item;price\ntea;1.500\n${`${'x'.repeat(1000)};1\n`.repeat(1200)}tea;2,5\n`;
  expect(await outcome(streamed(text))).toMatch(/'2,5' shows that the earlier '1.500' may have been misread/);
});

test.for([
  ['item,price\n tea, 1', 'Row[]', '[{"item":" tea","price":1}]'],
  ['a, b\n1, " 2"', 'Json[]', '[{"a":"1","b":" 2"}]'],
  ['a, b\n1, 2', 'Text[][]', '[["a","b"],["1","2"]]'],
  ['a, b\n1,2', 'Text[][]', '[["a"," b"],["1","2"]]'],
  ['a," b"\n1," 2"', 'Text[][]', '[["a"," b"],["1"," 2"]]'],
])('a space in %j is layout only where the header or every row has one', async ([text, type, expected]) => {
  expect(await outcome(read(text, type))).toBe(expected);
});

test('with no fields to go by, a title is named as the likely cause', async () => {
  expect((await attempt(read('Stock\nitem,price\ntea,1', 'Json[]'))).error.cause.hint).toMatch(/is a title/);
  expect((await attempt(read('Stock,\nitem,price', 'Json[]'))).stderr).toMatch(/is a title/);
});
