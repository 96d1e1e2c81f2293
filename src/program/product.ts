/** What a bundle delivers. */
export interface Product {
  name: string;
  version: string;
}

/** The name under which hosts keep their records. A product's outlasts the names of the files that deliver it. */
export const nameOfRecords = ({ name, product }: { name: string; product?: Product }): string => product?.name ?? name;
