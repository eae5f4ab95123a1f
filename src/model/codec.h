/* The stored, JSON and binary forms of a model, which docs/formats/model.md describes. */
#ifndef POOL_MODEL_CODEC_H
#define POOL_MODEL_CODEC_H

#include "base/json.h"
#include "base/wire.h"
#include "model/method.h"

#define MODEL_FORMAT_VERSION 2

/* Counts of rows stop where JSON numbers would lose digits. */
#define MAX_ROW_COUNT ((int64_t) 1 << 53)

/* One flat block. Equal models have equal bytes. */
typedef struct StoredModel StoredModel;

/*
 * The one way to a StoredModel, for fits and readers alike: it stores model_checked(model), so
 * whatever is stored can be read back from its text.
 */
extern StoredModel *model_pack(const Model *model);
extern size_t model_size(const StoredModel *stored);

/* Shares no memory with the stored value. */
extern Model *model_unpack(const StoredModel *stored);

/* A copy in canonical form, or an error that names what is wrong with the model. */
extern Model *model_checked(const Model *model);

/* Returns it, if this release can read it. */
extern int model_require_version(int64_t version);

/* The oldest that can hold the model, which is the one that it is written in. */
extern int model_version(const Model *model);

/* How many of the added settings it has. */
extern int model_added_settings(const Model *model);

/* Whether a model of this version may have the setting. */
static inline bool
takes_setting(const Method *method, int version, int setting)
{
	return has_setting(method, setting) && (version > 1 || setting < FIRST_ADDED_SETTING);
}

/* The text form is the JSON. */
extern StoredModel *model_from_json(const Json *json);
extern void model_to_text(ByteBuffer *out, const StoredModel *stored);

/* Leaves `in` after the model. */
extern StoredModel *model_from_wire(Wire *in);
extern void model_to_wire(ByteBuffer *out, const StoredModel *stored);

#endif
