import { type FileData, type FileMap, type LoadOptions, loadModel, type Model, type ReadFile } from "@pliant/io";
import { SceneError, type SceneIssue } from "@pliant/io/scene";

export interface SceneFileOptions
  extends Pick<LoadOptions, "allowOutside" | "dropFlat" | "regionField" | "dracoDecoder" | "signal"> {
  /** The scene file's name, for errors. */
  readonly name?: string;
  /** The files that the scene names, by their path from its folder, or a function that reads one. */
  readonly files?: FileMap | ReadFile;
  /** Called while a surface is filled with tets, with the body's name and the fraction that is done. */
  readonly onProgress?: (body: string, fraction: number) => void;
}

/** The files of a scene, and all that goes wrong while its world is built. */
export class BuildContext {
  readonly options: SceneFileOptions;
  readonly warnings: string[] = [];
  private readonly issues: SceneIssue[] = [];
  private readonly models = new Map<string, Promise<Model>>();
  private readonly readFile: ReadFile;

  constructor(options: SceneFileOptions) {
    const { files = {} } = options;
    this.options = options;
    if (typeof files === "function") {
      this.readFile = files;
    } else {
      const byPath: ReadonlyMap<string, FileData> = files instanceof Map ? files : new Map(Object.entries(files));
      // A drop loses the folders of its files.
      this.readFile = (path) => byPath.get(path) ?? byPath.get(path.replace(/^.*[/\\]/, ""));
    }
  }

  /** Runs one part of the build. If it fails, that is noted under `path` and the build goes on. */
  async attempt<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      this.options.signal?.throwIfAborted();
      this.issues.push({ path, message: error instanceof Error ? error.message : `${error}` });
      return undefined;
    }
  }

  throwIfFailed(): void {
    if (this.issues.length > 0) throw new SceneError(this.options.name ?? "The scene", this.issues);
  }

  async read(path: string): Promise<FileData> {
    const data = await this.readFile(path);
    if (data === undefined) throw new Error(`${path}: there is no such file.`);
    return data;
  }

  model(path: string): Promise<Model> {
    const load = async (): Promise<Model> => {
      const model = await loadModel(this.readFile, { ...this.options, entry: path });
      this.warnings.push(...model.warnings.map((warning) => `${path}: ${warning}`));
      return model;
    };
    const model = this.models.get(path) ?? load();
    this.models.set(path, model);
    return model;
  }
}
