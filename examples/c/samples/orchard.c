# 1 "orchard.c"
typedef unsigned long size_t;
typedef struct tree tree;
extern int printf(const char *__restrict format, ...) __attribute__((format(printf, 1, 2)));

#pragma pack(push, 4)
struct tree {
    enum { APPLE, PEAR = 1 << 2, } kind;
    unsigned age : 7, : 0;
    union { double weight; char name[8]; };
    tree *next;
};
#pragma pack(pop)

static tree orchard[4] = { [0 ... 2] = { APPLE, .age = 3 }, [3].weight = 2.5e1 };

/* The same tokens, read in two ways. */
size_t ambiguous(size_t y) {
    {
        tree * y;           // declares a pointer
        (size_t) - 1;       // a cast
    }
    int tree = 2, size_t = 3;
    tree * y;               // a product
    return (size_t) - y;    // a difference
}

int harvest(first, visit)
    tree *first;
    int (*visit)(tree *, void *);
{
    int total = 0;
    for (tree *tree = first; tree; tree = tree->next) {
        switch (tree->age) {
        case 0 ... 2:
            continue;
        case 3:
            total += ({ __typeof__(total) half = visit(tree, (void *)0); half / 2; });
            __attribute__((fallthrough));
        default:
            if (total > 0x7F) goto full; else if (!total) total++; else break;
        }
    }
full:
    __asm__ volatile("" : "+r"(total) : : "memory");
    return printf("%d of " "%zu\n", total, sizeof(tree) + sizeof (tree){ PEAR }.name);
}
