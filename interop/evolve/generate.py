"""Have NRPy write the C of its BSSN equations, for axisymmetric data, into the current folder."""

from typing import Any

import nrpy.params
import sympy
from nrpy.c_function import CFunction_dict
from nrpy.helpers.generic import copy_files
from nrpy.infrastructures import BHaH
from nrpy.reference_metric import ReferenceMetric

COORDINATES = "SinhCylindrical"
SYSTEMS = {COORDINATES}
SHIFT_DAMPING = 2.0

RATES = """
Ricci_eval(params, rfmstruct, RK_INPUT_GFS, auxevol_gfs);
rhs_eval(commondata, params, rfmstruct, auxevol_gfs, RK_INPUT_GFS, RK_OUTPUT_GFS);
apply_bcs_outerradiation_and_inner(commondata, params, bcstruct, griddata[grid].xx,
    gridfunctions_wavespeed, gridfunctions_f_infinity, RK_INPUT_GFS, RK_OUTPUT_GFS);
"""
PROJECTION = """
enforce_detgbar_equals_detghat_trAzero(params, rfmstruct, RK_OUTPUT_GFS, auxevol_gfs);
"""


def gather_cells_at_the_holes() -> None:
    """Generalise NRPy's z = a sinh s to z = a sinh s √(1 + FOCUS² / cosh² s).

    The inverse is 2s = asinh((z − c) / a) + asinh((z + c) / a) with c = a FOCUS, so the
    cells are finest within a of z = ±c.
    """
    plain = ReferenceMetric.Sinhv1
    focus = nrpy.params.register_CodeParameter("REAL", __name__, "FOCUS", 0.0)

    def stretch(metric: Any, x: Any, extent: Any, width: Any) -> Any:
        if str(width) != "SINHWZ":
            return plain(metric, x, extent, width)
        cosh = (sympy.exp(x / width) + sympy.exp(-x / width)) / 2
        return plain(metric, x, extent, width) * sympy.sqrt(1 + (focus / cosh) ** 2)

    ReferenceMetric.Sinhv1 = stretch


def register_grid() -> None:
    """Register the grid, whose φ is a symmetry, and its differences of sixth order."""
    settings = {
        "Infrastructure": "BHaH",
        "CoordSystem_to_register_CodeParameters": COORDINATES,
        "symmetry_axes": "1",
        "fd_order": 6,
    }
    for name, value in settings.items():
        nrpy.params.set_parval_from_str(name, value)
    # The driver gives its own size and cells.
    BHaH.numerical_grids_and_timestep.register_CFunctions(
        SYSTEMS,
        [1.0],
        {COORDINATES: [8, 2, 8]},
        enable_rfm_precompute=True,
        enable_CurviBCs=True,
    )
    BHaH.rfm_precompute.register_CFunctions_rfm_precompute(SYSTEMS)
    BHaH.xx_tofrom_Cart.register_CFunction_xx_to_Cart(COORDINATES)


def register_equations() -> None:
    """Register BSSN in the moving-puncture gauge, and the conversion of ADM data to it."""
    relativity = BHaH.general_relativity
    shared = {"CoordSystem": COORDINATES, "enable_fd_functions": True}
    relativity.rhs_eval.register_CFunction_rhs_eval(
        LapseEvolutionOption="OnePlusLog",
        ShiftEvolutionOption="GammaDriving2ndOrder_Covariant",
        enable_KreissOliger_dissipation=True,
        enable_RbarDD_gridfunctions=True,
        enable_T4munu=False,
        enable_intrinsics=True,
        enable_rfm_precompute=True,
        **shared,
    )
    relativity.Ricci_eval.register_CFunction_Ricci_eval(
        enable_intrinsics=True, OMP_collapse=1, **shared
    )
    projection = relativity.enforce_detgbar_equals_detghat_trAzero
    projection.register_CFunction_enforce_detgbar_equals_detghat_trAzero(
        enable_rfm_precompute=True, OMP_collapse=1, **shared
    )
    converter = relativity.ADM_Initial_Data_Reader__BSSN_Converter
    converter.register_CFunctions_initial_data_reader__convert_ADM_Sph_or_Cart_to_BSSN(
        set_of_CoordSystems=SYSTEMS,
        IDCoordSystem="Cartesian",
        ID_persist_struct_str="const struct plane *plane;",
    )


def keep_one_plane() -> None:
    """Have the equations visit one value of φ with no ghost cells, as the driver stores them."""
    loop = "int i1 = NGHOSTS; i1 < Nxx_plus_2NGHOSTS1 - NGHOSTS;"
    for name in ("rhs_eval", "Ricci_eval"):
        function = CFunction_dict[f"{name}__rfm__{COORDINATES}"]
        if (function.prefunc + function.body).count(loop) != 1:
            raise ValueError(f"NRPy's {name} no longer has one loop over φ")
        function.prefunc, function.body = (
            text.replace(loop, "int i1 = 0; i1 < 1;")
            for text in (function.prefunc, function.body)
        )
        *_, function.full_function = function.generate_full_function()


def register_stepping() -> None:
    """Register Runge–Kutta steps with an outgoing-wave boundary."""
    BHaH.CurviBoundaryConditions.register_all.register_C_functions(
        set_of_CoordSystems=SYSTEMS, radiation_BC_fd_order=4
    )
    BHaH.MoLtimestepping.register_all.register_CFunctions(
        MoL_method="RK4",
        rhs_string=RATES,
        post_rhs_string=PROJECTION,
        enable_rfm_precompute=True,
        enable_curviBCs=True,
    )
    BHaH.rfm_wrapper_functions.register_CFunctions_CoordSystem_wrapper_funcs()


def write(folder: str) -> None:
    """Write what was registered, with its headers."""
    nrpy.params.adjust_CodeParam_default("eta", SHIFT_DAMPING)
    BHaH.CodeParameters.write_CodeParameters_h_files(project_dir=folder)
    BHaH.CodeParameters.register_CFunctions_params_commondata_struct_set_to_default()
    BHaH.BHaH_defines_h.output_BHaH_defines_h(
        project_dir=folder, fin_NGHOSTS_add_one_for_upwinding_or_KO=True
    )
    copy_files("nrpy.helpers", ["simd_intrinsics.h"], folder, "intrinsics")
    BHaH.Makefile_helpers.output_CFunctions_function_prototypes_and_construct_Makefile(
        project_dir=folder, project_name="bssn", create_lib=True, static_lib=True
    )


if __name__ == "__main__":
    gather_cells_at_the_holes()
    register_grid()
    register_equations()
    keep_one_plane()
    register_stepping()
    write("generated")
