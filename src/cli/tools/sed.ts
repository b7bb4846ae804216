import { refuse, type Tool } from '../translate/tool.js';

export default {
  commands: ['fs replace'],
  examples: [],
  flags: {},
  flagPlace: 'none',
  translate: () =>
    refuse(
      "Sundry does not take sed's scripts",
      "for sed -i 's/PATTERN/NEW/g' FILE, use 'sundry fs replace PATTERN NEW FILE'",
    ),
} satisfies Tool;
