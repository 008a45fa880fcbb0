// npm run bench [-- TITLE_PATTERN]
await import('./peers.mjs');
await import('./embeddings.mjs');
