/* Reading one option of any method. `json` may be NULL. */
#ifndef POOL_FIT_OPTION_VALUES_H
#define POOL_FIT_OPTION_VALUES_H

#include "base/json.h"
#include "base/require.h"

#define DEFAULT_MAX_ITERATIONS 500
#define DEFAULT_TOLERANCE 1e-12

/* `keys` ends with NULL. */
extern void options_check_keys(const Json *json, const char *function, const char *const *keys);

/* NULL if the option is missing or null. */
extern const Json *option(const Json *json, const char *key);
extern _Noreturn void fail_option(const char *key, const Json *value, const char *hint);
extern double option_number(const char *key, const Json *value, Domain domain, const char *hint);
extern bool option_flag(const Json *json, const char *key, bool otherwise);

/* The place of the option's value among `choices`, which ends with NULL; 0 if it is not given. */
extern int option_choice(const Json *json, const char *key, const char *const *choices);
extern int option_max_iterations(const Json *json);
extern double option_tolerance(const Json *json);

/* For the options of two rows, as canonical texts, which it releases. */
extern void options_require_same_text(char *one, char *other);

#endif
