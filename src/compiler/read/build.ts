export * from '../../files/documents/build.ts';
