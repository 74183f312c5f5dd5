import { UsageError } from "../model/options.js";

export function refuseFix({ fix }: { fix?: boolean }): void {
  if (fix) throw new UsageError("--fix does not go with --watch, since it would edit files as they are typed.");
}

/** A loop that fails to start leaves nothing open. */
export async function started(loop: {
  start(): Promise<void>;
  close(): Promise<void>;
}): Promise<{ close(): Promise<void> }> {
  try {
    await loop.start();
  } catch (error) {
    await loop.close();
    throw error;
  }
  return { close: () => loop.close() };
}
