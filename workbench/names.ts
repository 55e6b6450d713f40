export const PROJECT_EXTENSION = '.caremap';
export const RUN_FILE_EXTENSION = '.caremap-run';

/** Of up to four bytes each, which leaves room for an extension within a file name's 255. */
const LONGEST_FILE_STEM = 56;

/** A name that every platform takes as one ordinary file. */
export function safeFileName(name: string): string {
  const plain = [...name.replace(/[\p{C}<>:"/\\|?*]+/gu, '-')].slice(0, LONGEST_FILE_STEM).join('');
  const trimmed = plain.replace(/^[-. ]+|[. ]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(trimmed) ? `_${trimmed}` : trimmed || 'Untitled';
}
