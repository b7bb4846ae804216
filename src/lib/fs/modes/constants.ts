/** The owner may read. */
export const S_IRUSR = 0o400;
/** The owner may write. */
export const S_IWUSR = 0o200;
/** The owner may run the file or enter the folder. */
export const S_IXUSR = 0o100;
/** All three rights of the owner. */
export const S_IRWXU = 0o700;

/** The group may read. */
export const S_IRGRP = 0o40;
/** The group may write. */
export const S_IWGRP = 0o20;
/** The group may run the file or enter the folder. */
export const S_IXGRP = 0o10;
/** All three rights of the group. */
export const S_IRWXG = 0o70;

/** Others may read. */
export const S_IROTH = 0o4;
/** Others may write. */
export const S_IWOTH = 0o2;
/** Others may run the file or enter the folder. */
export const S_IXOTH = 0o1;
/** All three rights of others. */
export const S_IRWXO = 0o7;

/** The program runs as its owner. */
export const S_ISUID = 0o4000;
/** The program runs as its group, or what is made in the folder takes the folder's group. */
export const S_ISGID = 0o2000;
/** The sticky bit: only a file's owner may remove it from the folder. */
export const S_ISVTX = 0o1000;
