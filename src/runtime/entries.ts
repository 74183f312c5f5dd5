// What the joined script offers. Each part is loaded only when it is run.
export const command = async (args: string[]): Promise<number> => (await import("../cli/main.js")).main(args);

export const scanWorker = async (): Promise<void> => (await import("../scan/worker.js")).work();
