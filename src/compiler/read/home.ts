export * from '../../files/home.ts';
