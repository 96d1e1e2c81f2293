export * from '../../files/documents/parse.ts';
