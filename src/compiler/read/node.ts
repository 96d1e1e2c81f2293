export * from '../../files/documents/node.ts';
