/*
 * A forecast as it is stored: its family and its constructor's arguments, in one flat block.
 * Nothing derived is stored, so equal forecasts have equal bytes. To evaluate one, see forecast.h.
 */
#ifndef POOL_FORECAST_DIST_H
#define POOL_FORECAST_DIST_H

#include "base/host.h"
#include "forecast/family_list.h"

/* A stored value has the version of the newest family in it. See family_version. */
#define DIST_FIRST_VERSION 1
#define DIST_LATEST_VERSION 2

#define MAX_COMPONENTS 1000
#define MAX_POINTS 1000000 /* draws, bins or levels */
#define MAX_NESTING 16
#define MAX_ARGUMENTS 4

/* See docs/formats/dist.md. Where all arguments are numbers, fields[i] is the ith. */
typedef struct Dist
{
	uint32_t length_word; /* the size in bytes; in an outermost value the host may recode it */
	uint8_t version;
	uint8_t family; /* a FamilyId */
	uint8_t depth;  /* 0, or one more than the deepest forecast inside */
	uint8_t unused; /* zero */
	double fields[];
} Dist;

/* The links of the generalized pool. The values are stored. */
typedef enum Link
{
	LINK_LINEAR,
	LINK_HARMONIC,
	LINK_GEOMETRIC,
	LINK_PROBIT,
	LINK_LOGIT,
} Link;

#define LINK_COUNT 5

/* By Link, and then NULL. */
extern const char *const link_names[LINK_COUNT + 1];

/* An unknown name is an error that lists the links. */
extern Link link_by_name(const char *name);

/* Whether the link's weights are divided by their sum. */
static inline bool
link_normalizes(Link link)
{
	return link == LINK_LINEAR || link == LINK_HARMONIC;
}

/* One argument of a constructor. Its kind in the signature says which member holds it. */
typedef struct DistArg
{
	bool given;     /* false for an optional argument that was left out or NULL */
	bool has_nulls; /* the NaNs among the numbers stand for NULL */
	int count;      /* of numbers or dists */
	union
	{
		double number;
		bool flag;
		int choice;
		const char *name;
		const Dist *dist;
		double *numbers;    /* dist_make may overwrite and reorder these */
		const Dist **dists; /* and these; NULL is an absent component */
	};
} DistArg;

#define NUMBER_ARG(value) ((DistArg){.given = true, .number = (value)})
#define NUMBERS_ARG(values, n) ((DistArg){.given = true, .count = (n), .numbers = (values)})
#define DIST_ARG(value) ((DistArg){.given = true, .dist = (value)})
#define DISTS_ARG(values, n) ((DistArg){.given = true, .count = (n), .dists = (values)})
#define NAME_ARG(value) ((DistArg){.given = true, .name = (value)})
#define CHOICE_ARG(value) ((DistArg){.given = true, .choice = (value)})
#define FLAG_ARG(value) ((DistArg){.given = true, .flag = (value)})
#define NO_ARG ((DistArg){.given = false})

/*
 * The one way to a Dist: checks the arguments, one for each in the family's signature, and packs
 * their canonical form in a new block. NULL for a pool of which no component is present, and for
 * a list of quantiles or probabilities that are all NULL.
 */
extern Dist *dist_make(FamilyId id, DistArg *args);

/*
 * A TLP, SLP or BLP of normals, with as many other components in their places. Its other arguments
 * are checked already, and do not depend on the components.
 */
extern Dist *dist_make_like(const Dist *pool, const Dist *const *components);

extern Dist *dist_make_point(double x);
extern Dist *dist_make_normal(double mean, double stddev);

extern size_t dist_size(const Dist *dist);

/* Points `args` into the value, for reading only. Only lists of dists are allocated. */
extern void dist_arguments(const Dist *dist, DistArg *args);

/* The label of a named forecast, or NULL; and the forecast without it. */
extern const char *dist_label(const Dist *dist);
extern const Dist *dist_unlabelled(const Dist *dist);

/* A row's components, NULL where absent, and then their copy in that many bytes at `room`. */
extern size_t components_size(const Dist *const *components, int count);
extern const Dist **components_copy(void *room, const Dist *const *components, int count);

/* A total order: by family, then argument by argument. */
extern int dist_compare(const Dist *a, const Dist *b);

#endif
