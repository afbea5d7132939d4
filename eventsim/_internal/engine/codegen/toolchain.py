"""Checking, once for each set of versions, that the installed Numba and LLVM compile correctly.

`codegen` uses parts of Numba that are not public, and which any release may change. Only a pass is
remembered, so that a mended installation works at once.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...errors import EventsimError
from . import cache
from .object_code import ObjectCode

PRIVATE_PARTS = {
    "numba.core.bytecode": "ByteCode FunctionIdentity.from_function",
    "numba.core.cgutils": "get_or_insert_function if_unlikely true_bit voidptr_t",
    "numba.core.codegen": "JITCodeLibrary.add_ir_module JITCodeLibrary.add_llvm_module "
    "JITCodeLibrary.add_linking_library JITCodeLibrary.finalize "
    "JITCodeLibrary._get_module_for_linking",
    "numba.core.compiler": "CompilerBase.define_pipelines Flags.no_compile Flags.forceinline "
    "Flags.boundscheck Flags.error_model Flags.nrt compile_ir",
    "numba.core.compiler_lock": "global_compiler_lock",
    "numba.core.compiler_machinery": "PassManager",
    "numba.core.datamodel.models": "PrimitiveModel",
    "numba.core.imputils": "lower_getattr_generic lower_setattr_generic",
    "numba.core.interpreter": "Interpreter.interpret Interpreter._var_used_in_binop",
    "numba.core.registry": "cpu_target",
    "numba.core.runtime": "rtsys.initialize",
    "numba.core.typed_passes": "IRLegalization NativeLowering NoPythonBackend "
    "NopythonTypeInference NoPythonSupportedFeatureValidation PreLowerStripPhis",
    "numba.core.typing.templates": "AbstractTemplate AttributeTemplate infer_getattr infer_global "
    "signature",
    "numba.core.untyped_passes": "GenericRewrites IRProcessing ReconstructSSA",
    "numba.np.numpy_support": "as_dtype",
    "llvmlite.binding": "create_mcjit_compiler create_new_module_pass_manager create_pass_builder "
    "create_pipeline_tuning_options",
    "numpy._core._multiarray_umath": "_ARRAY_API",
}
"""The names, by module, that `codegen` relies on and that a library's next release might drop."""
_passed: set[str] = set()


@contextmanager
def verified(engines_agree: Callable[[], bool]) -> Iterator[None]:
    """Check the tool chain around a block that compiles, and raise `EventsimError` if it is unfit.

    `engines_agree` compiles and runs a tiny model. It is called after the block, even one that
    failed, so that the event loop is compiled alongside the user's modules.
    """
    key = cache.key_of("the tool chain has passed its check")
    if key in _passed or cache.read(key):
        _passed.add(key)
        yield
        return
    _find_private_parts()
    try:
        yield
    except Exception:
        _try_tiny_model(engines_agree)
        raise
    _try_tiny_model(engines_agree)
    _passed.add(key)
    cache.write(key, ObjectCode(b"", [], [], 0.0))


def _find_private_parts() -> None:
    for module, names in PRIVATE_PARTS.items():
        for name in names.split():
            try:
                pkgutil.resolve_name(f"{module}:{name}")
            except AttributeError:
                raise _unfit(f"`{module}.{name}` is missing") from None
            except ImportError as error:
                raise _unfit(f"`{module}` cannot be imported ({error})") from None


def _try_tiny_model(engines_agree: Callable[[], bool]) -> None:
    try:
        agree = engines_agree()
    except Exception as error:
        cause = (str(error).strip() or type(error).__name__).splitlines()[0].rstrip(".")
        raise _unfit(f"a tiny test model fails to compile or run ({cause})") from error
    if not agree:
        raise _unfit("a tiny test model gives other results than in the Python engine")


def _unfit(problem: str) -> EventsimError:
    installed = ", ".join(f"{name} {version}" for name, version in cache.versions().items())
    return EventsimError(
        f"the compiled engine does not work with {installed}: {problem}. Install eventsim again "
        "in a new environment, so that it gets versions that it supports, or run with "
        "`--engine python`."
    )
