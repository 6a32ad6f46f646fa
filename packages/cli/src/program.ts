import { Command, CommanderError, Option } from "commander";
import manifest from "../package.json" with { type: "json" };
import { parseCount, parseMaterial, parsePositive } from "./arguments.ts";
import { convert } from "./commands/convert.ts";
import { info } from "./commands/info.ts";
import { mesh } from "./commands/mesh.ts";
import { OUTPUT_EXTENSIONS } from "./files/save.ts";
import { type CliOptions, Terminal } from "./terminal/terminal.ts";

const INTERRUPTED = 130;
const READS =
  "Volume meshes: .pliant .veg .msh .vtk .vtu .mesh .meshb .inp .node/.ele .xml\nSurfaces:      .obj .stl .gltf .glb";
const WRITES = OUTPUT_EXTENSIONS.join(" ");

const SMALL_SCENE = `  { "version": 1, "colliders": [{ "shape": "plane" }], "bodies": [
    { "name": "ball", "mesh": { "shape": "ball", "radius": 0.2 }, "material": "jelly", "position": [0, 1, 0] }] }`;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  pliant ${line}`).join("\n")}`;
}

function withInputOptions(command: Command): Command {
  return command
    .option("--region-field <name>", "the cell array of a VTK file that gives the regions")
    .option("--drop-flat", "leave out flat and folded cells, with a warning")
    .option("--allow-outside", "let the input use files from outside its folder");
}

function withModelOptions(command: Command): Command {
  return withInputOptions(
    command.option("--format <name>", "the input's format, where its content and extension do not tell"),
  );
}

function withBodyOptions(command: Command): Command {
  command
    .option("--material <material>", "a name such as jelly, or young,poisson,density in SI units", parseMaterial)
    .option("--scale <factor>", "multiply all coordinates: 0.001 turns millimetres into metres", parsePositive)
    .addOption(
      new Option("--size <metres>", "scale the model so that its longest side has this length")
        .argParser(parsePositive)
        .conflicts("scale"),
    );
  return withModelOptions(command);
}

function createProgram(terminal: Terminal): Command {
  const program = new Command("pliant")
    .description("Inspect, mesh, convert and simulate deformable solids.")
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
    })
    .showHelpAfterError("Add --help to see the options and examples.")
    .addHelpText(
      "after",
      `\n${READS}\n${examples("info part.msh", "mesh fox.glb --tets 3000 -o fox.pliant", "convert part.inp part.vtu", "run drop.json")}`,
    );

  withModelOptions(program.command("info").option("--json", "print JSON"))
    .description("print a model's counts, volume, regions and quality")
    .argument("<file>", "a volume mesh or a surface")
    .addHelpText("after", `\n${READS}\n${examples("info part.msh", "info part.vtu --json --region-field material")}`)
    .action((file, flags) => info(file, flags, terminal));

  withBodyOptions(
    program
      .command("mesh")
      .option("--tets <count>", "about how many tets to make", parseCount, 3000)
      .requiredOption("-o, --output <file>", `the file to write: ${WRITES}`),
  )
    .description("fill a surface with tets")
    .argument("<surface>", "a surface, which may be open or in many parts")
    .addHelpText(
      "after",
      `\nA .pliant file also holds the surface and how it follows the tets.\n${examples("mesh part.stl --tets 5000 --scale 0.001 -o part.msh", "mesh fox.glb --size 1 --material jelly -o fox.pliant")}`,
    )
    .action((surface, flags) => mesh(surface, flags, terminal));

  withBodyOptions(program.command("convert"))
    .description("write a model in another format")
    .argument("<input>", "a volume mesh or a surface")
    .argument("<output>", `the file to write: ${WRITES}`)
    .addHelpText(
      "after",
      examples(
        "convert part.inp part.vtu",
        "convert part.msh part.veg --material rubber",
        "convert part.veg boundary.obj",
      ),
    )
    .action((input, output, flags) => convert(input, output, flags, terminal));

  withInputOptions(
    program
      .command("run")
      .option("-o, --output <folder>", "where the results go (default: the scene's name with -results)")
      .option("--duration <seconds>", "simulate this long, whatever the scene says", parsePositive)
      .option("--check", "build the scene and report its errors, but do not simulate"),
  )
    .description("simulate a scene, and write a series for ParaView and a table of energies")
    .argument("<scene>", "a scene file in JSON")
    .addHelpText(
      "after",
      `\nA small scene:\n${SMALL_SCENE}\n${examples("run drop.json", "run drop.json --duration 10 -o results")}`,
    )
    // The engine is most of the program, and the other commands start sooner without it.
    .action(async (scene, flags) => (await import("./commands/run.ts")).run(scene, flags, terminal));
  return program;
}

/** Runs the `pliant` command with the arguments that follow its name. It never throws: it returns the exit code. */
export async function runCli(args: readonly string[], options: CliOptions = {}): Promise<number> {
  const terminal = new Terminal(options);
  try {
    await createProgram(terminal).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    const wasStopped = options.signal?.aborted;
    terminal.report(
      "error",
      wasStopped ? "Interrupted. No file was changed." : error instanceof Error ? error.message : `${error}`,
    );
    return wasStopped ? INTERRUPTED : 1;
  }
}
