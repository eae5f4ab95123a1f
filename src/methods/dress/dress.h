/* Dressing a point forecast x as N(intercept + slope x, sigma^2). */
#ifndef POOL_METHODS_DRESS_DRESS_H
#define POOL_METHODS_DRESS_DRESS_H

#include "base/wire.h"
#include "methods/dress/regression.h"
#include "model/model.h"

typedef struct Dress
{
	Regression regression;
	int64_t n_skipped;
} Dress;

extern Dress *dress_fit_create(Arena *arena);
extern void dress_fit_merge(Dress *dress, const Dress *other);

/* From a parallel worker to its leader, so the bytes are the structure's own. */
extern void dress_fit_to_wire(ByteBuffer *out, const Dress *dress);
extern Dress *dress_fit_from_wire(Wire *in);

/* NULL without rows. Points on a line have no maximum: sigma is then tiny, and not converged. */
extern Model *dress_model(const Dress *dress);

/* `member` is NO_COMPONENT for a dress model; a BMA model dresses each of its members alike. */
extern Dist *dress_predict(const Model *model, int member, double x);

#endif
