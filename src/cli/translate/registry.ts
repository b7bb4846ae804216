import { TOOL_NAMES } from '../launch/built.js';
import type { Tool } from './tool.js';

export function findTool(name: string): Tool | undefined {
  return TOOL_NAMES.includes(name) ? (loadChunk(`bundle/tools/${name}`) as { tool: Tool }).tool : undefined;
}
