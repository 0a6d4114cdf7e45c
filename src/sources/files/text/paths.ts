/** Such as `hdfs://…` or `s3a://…`, which only Spark reads. */
export const isUri = (path: string): boolean => /^[a-z][a-z\d+.-]+:\//i.test(path);
