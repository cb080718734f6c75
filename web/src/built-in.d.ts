// scripts/bundle.mjs supplies these values.

/** The bundled text of core/worker.ts. */
declare const WORKER_SOURCE: string;
/** The files under decks/, by their paths there. */
declare const SHIPPED_FILES: Record<string, string>;
/** The steps of docs/tutorial.md. */
declare const LESSONS: { file: string; title: string; html: string }[];
/** The compiled core, once core.js has been loaded. */
declare const CORE_IN_BASE64: string;
