import { getSystemErrorMap } from "node:util";

/** Whether the operating system refused something, as opposed to a bug of ours. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** `no space left on device (ENOSPC)`, without the call and the absolute path that Node's message has. */
export function causeOf(error: unknown): string {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  const words = getSystemErrorMap().get(errno)?.[1];
  return words ? `${words} (${code})` : message;
}
