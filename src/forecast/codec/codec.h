/* The text, JSON and binary forms of a forecast. All lose nothing, and read through dist_make. */
#ifndef POOL_FORECAST_CODEC_CODEC_H
#define POOL_FORECAST_CODEC_CODEC_H

#include "base/json.h"
#include "base/wire.h"
#include "forecast/dist.h"

/* The text may be a JSON object, and a JSON string holds text. */
extern Dist *dist_from_text(const char *text);
extern void dist_to_text(ByteBuffer *out, const Dist *dist);

extern Dist *dist_from_json(const Json *json);
extern void dist_to_json(ByteBuffer *out, const Dist *dist);

/* How the two call each other, for a forecast that is inside `depth` others. */
extern Dist *inner_dist_from_text(const char *text, int depth);
extern Dist *inner_dist_from_json(const Json *json, int depth);

/* Leaves `in` after the forecast. */
extern Dist *dist_from_wire(Wire *in);
extern void dist_to_wire(ByteBuffer *out, const Dist *dist);

#endif
