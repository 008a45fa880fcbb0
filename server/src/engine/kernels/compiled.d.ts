/** assembly/index.ts as WebAssembly, in base 64. The build writes it. */
export declare const KERNELS: string;
