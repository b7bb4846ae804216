import type { Expression } from '../check/tree.js';
import type { RecordType } from '../check/types.js';
import { emitCall } from './calls.js';
import type { Emitter } from './emitter.js';
import { emitBinary } from './operators.js';
import { emitItem } from './places.js';
import { emitEmpty, emitOwned, emitRecord } from './values.js';

export function emitExpression(emitter: Emitter, node: Expression): string {
  const emit = (child: Expression): string => emitter.emit(child);
  const own = (child: Expression): string => emitOwned(emitter, child);
  switch (node.kind) {
    case 'literal': {
      const code = JSON.stringify(node.value);
      return code.startsWith('-') ? `(${code})` : code;
    }
    case 'object':
      return emitter.object(node.value);
    case 'empty':
      return emitEmpty(emitter, node.type);
    case 'variable':
      return emitter.read(node.variable);
    case 'routine':
      return `f${node.routine.id}`;
    case 'linked':
      return emitter.link(node.entry);
    case 'array':
      return `[${node.items.map(own).join()}]`;
    case 'record':
      return emitRecord(node.type as RecordType, node.items.map(own));
    case 'text': {
      const parts = node.parts.map((part) =>
        part.type.kind === 'Text' ? emit(part) : `formatValue(${emitter.object(part.type)},${emit(part)})`,
      );
      return `(${parts.join('+') || '""'})`;
    }
    case 'map':
      return `new Map([${node.entries.map((entry) => `[${entry.map(own).join()}]`).join()}])`;
    case 'cast':
      return node.type.kind === 'Json'
        ? `toJson(${emitter.object(node.operand.type)},${emit(node.operand)},run)`
        : `fromJson(${emitter.object(node.type)},${emit(node.operand)},run)`;
    case 'encode':
      return `encodeName(${emit(node.operand)})`;
    case 'needed':
      return `need(${emit(node.operand)})`;
    case 'ref':
      throw new TypeError('a Ref is emitted by its call');
    case 'unary':
      return `(${node.operator === 'Not' ? '!' : node.operator}${emit(node.operand)})`;
    case 'binary':
      return emitBinary(emitter, node);
    case 'field': {
      const { record, field } = node;
      if (record.type.kind !== 'error') return `${emit(record)}.${field.property}`;
      return `(readError(${emit(record)},"${field.property}")??${emitEmpty(emitter, node.type)})`;
    }
    case 'index':
      return emitItem(emitter, node);
    case 'call':
      return emitCall(emitter, node);
  }
}
