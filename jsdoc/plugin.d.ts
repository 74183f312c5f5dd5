export declare const handlers: { beforeParse(event: { source: string }): void };
