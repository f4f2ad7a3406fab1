/* The functions, each in one file. A file may use those before it. A new one goes last, since its
   place enters the order of operands, and so the last digits. Each is read in three ways:

   with NSD_ENTRY       it lists each function as NSD_ENTRY(id, kernel, members). The kernel sets `z` to the
                        value at `a`, and may use `order`, `prec` and `parameters`, which points to
                         pointers to nsd_constant. Their balls are set unless the type is made of doubles.
                         The members are those of nsd_function;
   with NSD_RULES       expr/functions.c compiles its exact rules, on the algebra and the helpers there;
   with a number type   kernels_template.h compiles its kernel. On balls and discs, a finite value must
                        prove that the function is holomorphic. */
#include "function/sqrt.h"
#include "function/exp.h"
#include "function/log.h"
#include "function/sin.h"
#include "function/cos.h"
#include "function/tan.h"
#include "function/sinh.h"
#include "function/cosh.h"
#include "function/tanh.h"
#include "function/asin.h"
#include "function/acos.h"
#include "function/atan.h"
#include "function/abs.h"
#include "function/guard.h"
#include "function/asinh.h"
#include "function/acosh.h"
#include "function/atanh.h"
#include "function/real.h"
#include "function/re.h"
#include "function/im.h"
#include "function/conj.h"
#include "function/sign.h"
#include "function/heaviside.h"
#include "function/if_real.h"
#include "function/min.h"
#include "function/max.h"
#include "function/floor.h"
#include "function/atan2.h"
#include "function/held.h"
#include "function/list_classical.h"
#include "function/list_confluent.h"
