/** How much we read before we stop and say so. Each is far above real use, and is stated in docs/reference.md. */
export const LIMITS = {
  /** Bytes in one source file. */
  fileSize: 16 * 1024 * 1024,
  /** Levels of nesting in a source's code. */
  codeNesting: 400,
  /** Levels in one written type. */
  typeNesting: 200,
  /** Characters in one inferred type. */
  inferredSize: 500_000,
} as const;
