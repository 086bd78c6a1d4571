/* Registers the one entry point, and raises R's errors once Rust's frames are gone. */

#include <stdint.h>

#include <R_ext/Rdynload.h>
#include <Rinternals.h>

SEXP cocar_register(DllInfo *dll);
SEXP cocar_perform(SEXP task, SEXP arguments, SEXP tables, SEXP threads, SEXP beat);

/* savvy marks a failure by the pointer's lowest bit. It is then a message, or a jump of R's that was held up. */
static SEXP checked(SEXP result) {
    if (((uintptr_t)result & 1) == 0) {
        return result;
    }
    SEXP failure = (SEXP)((uintptr_t)result - 1);
    if (TYPEOF(failure) != CHARSXP) {
        R_ContinueUnwind(failure);
    }
    Rf_errorcall(R_NilValue, "%s", CHAR(PROTECT(failure)));
}

static SEXP perform(SEXP task, SEXP arguments, SEXP tables, SEXP threads, SEXP beat) {
    return checked(cocar_perform(task, arguments, tables, threads, beat));
}

void R_init_cocar(DllInfo *dll) {
    static const R_CallMethodDef calls[] = {{"perform", (DL_FUNC)&perform, 5}, {NULL, NULL, 0}};
    R_registerRoutines(dll, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    checked(cocar_register(dll));
}
