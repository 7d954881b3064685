/** Starts every answer of the server, to tell it from whatever else the launcher prints. */
export const ANSWER_PREFIX = 'iga-petsc: ';

export const COMMANDS = { quit: 0, factoriseSymmetric: 1, factorise: 2, solve: 3, forget: 4 } as const;

/**
 * The Python program that every rank runs. Rank 0 reads lines of "command system" and answers each; matrices
 * and vectors pass through files in PETSc's binary format, in the folder that is the program's argument.
 */
export const SERVER_PROGRAM = `
import sys
# With -c, Python would import from the working folder, where a stranger's model may have left modules.
sys.path = [entry for entry in sys.path if entry]
import glob, os, subprocess

QUIT, SOLVE, FORGET = ${COMMANDS.quit}, ${COMMANDS.solve}, ${COMMANDS.forget}
FACTORISE_SYMMETRIC = ${COMMANDS.factoriseSymmetric}
# Delayed pivots may need more room than MUMPS's analysis foresaw: the percentages added, and its codes for too little.
FIRST_ROOM, LAST_ROOM = 40, 1000
OUT_OF_ROOM = (-8, -9, -17, -20)
folder = sys.argv[1]

# MUMPS cannot be interrupted from Python, so another process watches the input and ends rank 0 with it.
WATCHER = """
import os, shutil, signal, sys
for line in sys.stdin:
    print(line, end='', flush=True)
    if line.startswith('${COMMANDS.quit} '):
        break
else:
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    os.kill(int(sys.argv[2]), signal.SIGKILL)
"""

def answer(text):
    print('\\n${ANSWER_PREFIX}' + text, flush=True)

# Debian's package is on the path only where PETSC_DIR is set or the development files are installed.
sys.path += sorted(glob.glob('/usr/lib/petscdir/*/*-real/lib/python3/dist-packages'), reverse=True)
try:
    from petsc4py import PETSc
except ImportError as error:
    answer('no-petsc ' + str(error))
    sys.exit(1)

if not PETSc.Sys.hasExternalPackage('mumps') or PETSc.ScalarType().dtype != 'float64':
    answer('no-mumps')
    sys.exit(1)

is_first = PETSc.COMM_WORLD.rank == 0
if is_first:
    watcher = [sys.executable, '-I', '-c', WATCHER, folder, str(os.getpid())]
    requests = subprocess.Popen(watcher, stdout=subprocess.PIPE, text=True).stdout
carrier = PETSc.Vec().createMPI((1, None))
PETSc.Options()['viewer_binary_skip_info'] = True

def broadcast(number):
    carrier.array[0] = number
    return int(carrier.sum())

def open_file(name, mode):
    return PETSc.Viewer().createBinary(os.path.join(folder, name), mode)

def load(target, name):
    viewer = open_file(name, 'r')
    target.load(viewer)
    viewer.destroy()
    return target

def create_solver(matrix, is_symmetric, room):
    matrix.setOption(PETSc.Mat.Option.SYMMETRIC, is_symmetric)
    matrix.setOption(PETSc.Mat.Option.SYMMETRY_ETERNAL, is_symmetric)
    solver = PETSc.PC().create()
    solver.setOperators(matrix)
    solver.setType('cholesky' if is_symmetric else 'lu')
    solver.setFactorSolverType('mumps')
    solver.setFactorSetUpSolverType()
    solver.getFactorMatrix().setMumpsIcntl(14, room)
    solver.getFactorMatrix().setMumpsIcntl(24, 1)  # Detect null pivots.
    return solver

def factorise(solver, is_symmetric):
    matrix = load(PETSc.Mat().create(), 'matrix')
    if solver is None:
        solver = create_solver(matrix, is_symmetric, FIRST_ROOM)
    else:
        # The same pattern keeps MUMPS's analysis.
        matrix.copy(solver.getOperators()[0], PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
    while True:
        solver.setUp()
        status = solver.getFactorMatrix().getMumpsInfog(1)
        room = solver.getFactorMatrix().getMumpsIcntl(14)
        if status >= 0:
            matrix.destroy()
            return solver
        if status not in OUT_OF_ROOM or room >= LAST_ROOM:
            raise RuntimeError('MUMPS failed with INFOG(1) = %d' % status)
        solver.destroy()
        solver = create_solver(matrix, is_symmetric, 5 * room)

def solve(solver):
    solution, load_vector = solver.getOperators()[0].createVecs()
    solver.apply(load(load_vector, 'vector'), solution)
    viewer = open_file('solution', 'w')
    solution.view(viewer)
    for item in (viewer, solution, load_vector):
        item.destroy()

solvers = {}
while True:
    request = (0, 0)
    if is_first:
        answer('ready %d' % PETSc.COMM_WORLD.size)
        request = requests.readline().split() or (QUIT, 0)
    command, system = (broadcast(int(number)) for number in request)
    if command == QUIT:
        break
    try:
        if command == SOLVE:
            solve(solvers[system])
        elif command == FORGET:
            solvers.pop(system).destroy()
        else:
            solvers[system] = factorise(solvers.get(system), command == FACTORISE_SYMMETRIC)
    except Exception as error:
        # Leaving without MPI's farewell makes the launcher end the other ranks.
        print(error, file=sys.stderr, flush=True)
        os._exit(1)
`;
