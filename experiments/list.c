/* The experiments. A new one is a file in papers/ and a line here; its published values, if it has
 * any, go in published/NAME.csv. */
#include "experiments/harness/harness.h"

#define EXPERIMENTS(EACH)                                                                          \
    EACH(gp_2d_table1)                                                                             \
    EACH(gp_2d_fig26)                                                                              \
    EACH(gp_2d_table2)                                                                             \
    EACH(gp_2d_table3)                                                                             \
    EACH(gp_2d_table4)                                                                             \
    EACH(gp_2d_fig27)                                                                              \
    EACH(gp_2d_fig28)                                                                              \
    EACH(gp_2d_steps)                                                                              \
    EACH(gp_2d_naive)                                                                              \
    EACH(gp_2d_fit)                                                                                \
    EACH(gp_3d_table1)                                                                             \
    EACH(gp_3d_table2)                                                                             \
    EACH(gp_3d_table3)                                                                             \
    EACH(gp_3d_table4)                                                                             \
    EACH(gp_3d_table5)                                                                             \
    EACH(gp_3d_table6)                                                                             \
    EACH(gp_3d_fig32)                                                                              \
    EACH(gp_3d_fig33)                                                                              \
    EACH(gp_3d_naive)                                                                              \
    EACH(gp_3d_fit)                                                                                \
    EACH(gp_removal_fig1)                                                                          \
    EACH(gp_removal_operations)                                                                    \
    EACH(gp_modeler_structure)                                                                     \
    EACH(gp_modeler_fig11)                                                                         \
    EACH(gp_modeler_fig12)                                                                         \
    EACH(gp_modeler_conversions)                                                                   \
    EACH(gp_modeler_digitisation)                                                                  \
    EACH(gp_modeler_collapses)                                                                     \
    EACH(gp_braquelaire_example)                                                                   \
    EACH(gp_segmentation)

#define DECLARE(name) extern const gp_experiment name;
#define LIST(name) &(name),

EXPERIMENTS(DECLARE)

const gp_experiment *const gp_experiments[] = {EXPERIMENTS(LIST) NULL};

static const gp_experiment *experiment_at(int index) {
    return index >= 0 && (size_t)index < GP_LENGTH(gp_experiments) ? gp_experiments[index] : NULL;
}

const char *gpyr_experiment_name(int index) {
    return experiment_at(index) ? experiment_at(index)->name : NULL;
}

const char *gpyr_experiment_title(int index) {
    return experiment_at(index) ? experiment_at(index)->title : NULL;
}

gpyr_status gpyr_reproduce(gpyr_context *context, const char *folder,
                           const gpyr_reproduce_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    return gp_reproduce(context, gp_experiments, folder, options);
}
