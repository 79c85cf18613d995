//! What the usual names of columns suggest. The numbers have the last word.

/// What a column that measures the grid holds. The earlier is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum GridName {
    /// `h` itself.
    H,
    /// `cells` itself.
    Cells,
    Spacing,
    Elements,
    /// A count along one side.
    Side,
    Unknowns,
    TimeStep,
    Steps,
    /// `H`, which is as often a depth or a Hamiltonian.
    CapitalH,
    /// Such as `mesh`: a count, unless it only numbers the rows.
    Mesh,
}

const GRIDS: [(GridName, &str); 8] = [
    (GridName::Cells, "cells"),
    (
        GridName::Spacing,
        "dx dy dz dr δx δy δz δr deltax deltay deltaz hmax hmin hx hy maxh minh havg hmean spacing gridspacing meshspacing \
         meshsize meshwidth cellsize cellwidth elementsize gridsize step stepsize size",
    ),
    (
        GridName::Elements,
        "cell ncells numcells numberofcells cellcount nocells totalcells activecells nactivecells elements elems nelements \
         nelem nelems nel ne numelements numberofelements elementcount triangles tetrahedra",
    ),
    (GridName::Side, "n nx ny nz nr nx1 nx2 nx3 resolution res 1/h gridsize meshsize size"),
    (
        GridName::Unknowns,
        "dofs dof ndofs ndof numdofs degreesoffreedom unknowns nodes nnodes vertices points npoints pts npts gridpoints",
    ),
    (GridName::TimeStep, "dt δt deltat timestep τ"),
    (GridName::Steps, "nt steps nsteps numsteps timesteps"),
    (GridName::Mesh, "mesh grid"),
];

/// A name in lower case, without its unit, its definition, or what parts its words.
fn bare(name: &str) -> String {
    let name = name.split(['=', '[']).next().unwrap_or(name);
    let name = name.split_once(" (").map_or(name, |(name, _)| name);
    name.to_lowercase().replace('∆', "δ").replace([' ', '\u{a0}', '_', '-', '.', '#', '\\'], "")
}

/// Whether `name` is one of the words of `list`.
pub fn is_among(name: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

impl GridName {
    /// Every kind of grid that a column of this name may be.
    pub fn all(name: &str) -> Vec<GridName> {
        match &*bare(name) {
            "h" if name.starts_with('H') => vec![GridName::CapitalH],
            "h" => vec![GridName::H],
            bare => GRIDS.iter().filter(|(_, list)| is_among(bare, list)).map(|(kind, _)| *kind).collect(),
        }
    }

    pub fn is_count(self) -> bool {
        !matches!(self, GridName::H | GridName::Spacing | GridName::TimeStep | GridName::CapitalH)
    }
}

pub fn is_grid(name: &str) -> bool {
    !GridName::all(name).is_empty()
}

/// Whether it counts along one axis.
pub fn is_axis(name: &str) -> bool {
    is_among(&bare(name), "nx ny nz nr nx1 nx2 nx3 1/h")
}

/// Whether it is a formula in the grid's measure, such as `h^2=1/N` or `N^(-2/3)`.
pub fn is_power_of_grid(name: &str) -> bool {
    let letters = name.replace("sqrt", "").replace(|c: char| !c.is_alphabetic(), "");
    name.contains(['^', '/', '*']) && !letters.is_empty() && letters.chars().all(|c| "hNn".contains(c))
}

pub fn is_index(name: &str) -> bool {
    const NAMES: &str = "unnamed:0 cycle level lvl row index idx i j k l n r ref refinement refinements refinementlevel \
                         reflevel run id case no mesh grid step iteration iter";
    bare(name).is_empty() || is_among(&bare(name), NAMES)
}

/// Whether it is like `solve time (s)`, and not like `arrival time` or `wall shear`.
pub fn is_cost(name: &str) -> bool {
    const COSTS: &str = "time runtime walltime wallclock cputime elapsed seconds hours cpu wall cost memory iterations \
                         iters iter its it nit ncycle";
    const QUALIFIERS: &str = "total run solve solver solution assembly setup compute computing clock gpu peak mean avg \
                              number num n no of in per step s sec ms min mb gb cg pcg gmres amg mg ksp snes newton \
                              krylov linear nonlinear";
    let name = name.split(['(', '[']).next().unwrap_or(name).to_lowercase();
    let words = || name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words().any(|word| is_among(word, COSTS)) && words().all(|word| is_among(word, COSTS) || is_among(word, QUALIFIERS))
}

/// Whether it is for words, or has no name at all.
pub fn is_remark(name: &str) -> bool {
    name.is_empty() || name.starts_with("Unnamed") || is_among(bare(name).trim_end_matches('s'), "note comment remark")
}

pub fn is_parameter(name: &str) -> bool {
    is_among(&bare(name), "degree deg polydeg cfl courant dim procs ranks threads")
}

/// Whether it is what this analysis works out itself.
pub fn is_derived(name: &str) -> bool {
    bare(name).starts_with("gci")
}

pub fn suggests_errors(name: &str) -> bool {
    let name = name.to_lowercase().replace('²', "2").replace('¹', "1").replace('∞', "inf").replace(['^', '{', '}'], "");
    let has_norm = |name: &str| {
        let is_norm = |word: &str| {
            let norm = word.trim_start_matches('e').trim_end_matches("norm");
            let has_err = word.starts_with("err") || word.ends_with("err") && word != "kerr";
            has_err
                || is_among(word, "rmse nrmse mse mae einf enorm")
                || is_among(norm, "l1 l2 linf linfty linfinity h1")
        };
        name.split(|c: char| !c.is_alphanumeric()).any(is_norm)
    };
    name.contains("error") || name.contains("||") || has_norm(&name) || has_norm(&name.replace("l_", "l"))
}

/// The places of `wanted` among `names`: its own, or else of all that differ only in case or by a unit.
pub fn find(names: &[String], wanted: &str) -> Vec<usize> {
    let is_alike = |&index: &usize| !bare(wanted).is_empty() && bare(&names[index]) == bare(wanted);
    match names.iter().position(|name| name == wanted) {
        Some(index) => vec![index],
        None => (0..names.len()).filter(is_alike).collect(),
    }
}
