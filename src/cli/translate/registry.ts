import { TOOL_NAMES } from '../launch/built.js';
import type { Tool } from './tool.js';

/** Every chunk is given this. */
declare function loadChunk(name: string): unknown;

export function findTool(name: string): Tool | undefined {
  return TOOL_NAMES.includes(name) ? (loadChunk(`tools/${name}`) as { tool: Tool }).tool : undefined;
}
