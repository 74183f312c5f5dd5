export declare function publish(): Promise<void>;
